#include <lumr/io/pictures/frame.hpp>

namespace lumr {
namespace {

constexpr double tick_length = 6;
constexpr double label_gap = 10;  // From the border to a tick's label.
constexpr double line_height = 24;
constexpr double label_size = 17;

/// The middle of a pixel, where a thin line is sharp.
Point snapped(Point point) {
    return {std::floor(point.x) + 0.5, std::floor(point.y) + 0.5};
}

/// For an axis that has room for no more than two.
std::vector<Tick> outermost_ticks(const Axis& axis) {
    std::vector<Tick> ticks = axis.ticks(10);
    if (ticks.size() > 2) ticks.erase(ticks.begin() + 1, ticks.end() - 1);
    return ticks;
}

}  // namespace

double widest(const std::vector<Tick>& ticks) {
    double width = 0;
    for (const Tick& tick : ticks) width = std::max(width, Canvas::text_width(tick.label));
    return width;
}

double legend_height(std::size_t entries) {
    return line_height * static_cast<double>(entries);
}

std::vector<Tick> Frame::x_ticks(const Axis& axis) const {
    for (int intervals = 10;; --intervals) {
        std::vector<Tick> ticks = axis.ticks(intervals);
        const double needed = (widest(ticks) + line_height) / box_.width;
        const auto crowded = [&](const Tick& a, const Tick& b) { return b.fraction - a.fraction < needed; };
        if (std::ranges::adjacent_find(ticks, crowded) == ticks.end() && ticks.size() >= 2) return ticks;
        if (intervals == 1) return outermost_ticks(axis);
    }
}

std::vector<Tick> Frame::y_ticks(const Axis& axis) const {
    std::vector<Tick> ticks = axis.ticks(std::clamp(static_cast<int>(box_.height / 40), 4, 10));
    const bool is_readable = ticks.size() >= 2 && (ticks[1].fraction - ticks[0].fraction) * box_.height >= label_size;
    return is_readable ? ticks : outermost_ticks(axis);
}

void Frame::draw_grid(const std::vector<Tick>& x, const std::vector<Tick>& y) const {
    const auto rule = [&](Point from, Point to) { canvas_.line({snapped(from), snapped(to)}, {.colour = grey(0.9)}); };
    for (const Tick& tick : x) rule(at(tick.fraction, 0), at(tick.fraction, 1));
    for (const Tick& tick : y) rule(at(0, tick.fraction), at(1, tick.fraction));
}

void Frame::draw_border() const {
    canvas_.line({snapped(at(0, 0)), snapped(at(1, 0)), snapped(at(1, 1)), snapped(at(0, 1)), snapped(at(0, 0))});
}

void Frame::draw_title(std::string_view title) const {
    canvas_.text({box_.left, box_.top - 18}, title, {.anchor = {0, 1}, .size = 18, .room = 780});
}

void Frame::draw_x_axis(const std::vector<Tick>& ticks, std::string_view label) const {
    for (const Tick& tick : ticks) {
        const Point foot = snapped(at(tick.fraction, 0));
        canvas_.line({foot, {foot.x, foot.y + tick_length}});
        canvas_.text({foot.x, foot.y + label_gap}, tick.label, {.anchor = {0.5, 0}});
    }
    const Point middle = at(0.5, 0);
    canvas_.text({middle.x, middle.y + label_gap + line_height}, label, {.anchor = {0.5, 0}, .size = label_size});
}

void Frame::draw_y_axis(const std::vector<Tick>& ticks, std::string_view label, Side side) const {
    const double x = side == Side::left ? 0 : 1;
    const double outward = 2 * x - 1;
    for (const Tick& tick : ticks) {
        const Point foot = snapped(at(x, tick.fraction));
        canvas_.line({foot, {foot.x + outward * tick_length, foot.y}});
        canvas_.text({foot.x + outward * label_gap, foot.y}, tick.label, {.anchor = {1 - x, 0.5}});
    }
    const Point middle = at(x, 0.5);
    canvas_.text({middle.x + outward * (label_gap + widest(ticks) + 20), middle.y}, label,
                 {.size = label_size, .upward = label.size() > 1});
}

void Frame::draw_legend(const std::vector<LegendEntry>& entries) const {
    Point pen_at{at(1, 1).x + 20, box_.top + line_height / 2};
    for (const auto& [name, pen] : entries) {
        if (name.empty()) continue;
        canvas_.line({pen_at, {pen_at.x + 32, pen_at.y}}, pen);
        canvas_.text({pen_at.x + 40, pen_at.y}, name, {.anchor = {0, 0.5}, .room = 320});
        pen_at.y += line_height;
    }
}

}  // namespace lumr
