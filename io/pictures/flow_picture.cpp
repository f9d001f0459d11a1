#include <lumr/io/pictures/flow_picture.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <utility>

#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/flow_section.hpp>
#include <lumr/io/pictures/frame.hpp>
#include <lumr/io/pictures/shading.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

/// A rectangle of the section.
struct FlowWindow {
    Range x;
    Range y;

    void add(std::span<const FlowSection::Sample> samples) {
        for (const FlowSection::Sample& sample : samples) {
            x.add(sample.x);
            y.add(sample.y);
        }
    }
    [[nodiscard]] double width() const { return x.high - x.low; }
    [[nodiscard]] double height() const { return y.high - y.low; }
    [[nodiscard]] double size() const { return std::max(width(), height()); }
    [[nodiscard]] Point fractions(const FlowSection::Sample& sample) const {
        return {(sample.x - x.low) / width(), (sample.y - y.low) / height()};
    }
};

FlowWindow window_on(const FlowSection& section) {
    FlowWindow all;
    FlowWindow body;
    for (const auto& triangle : section.triangles) all.add(triangle);
    for (const FlowSection::WallEdge& edge : section.body) body.add(edge.ends);
    if (section.triangles.empty()) return {{0, 1}, {0, 1}};
    if (section.body.empty() || body.size() > all.size() / 2) return all;
    // In sizes of the body. The shocks of a transonic airfoil reach further up than out.
    constexpr Point margin{0.55, 0.75};
    const auto widened = [&](Range range, double by, Range within) {
        return Range{std::max(range.low - by * body.size(), within.low),
                     std::min(range.high + by * body.size(), within.high)};
    };
    return {widened(body.x, margin.x, all.x), widened(body.y, margin.y, all.y)};
}

/// Calls `paint(i, j, mach)` for each pixel whose centre a triangle covers.
template <class Paint>
void for_each_flow_pixel(const FlowSection& section, const FlowWindow& window, Counts size, Paint paint) {
    for (const auto& triangle : section.triangles) {
        std::array<Point, 3> corners;
        Range columns;
        Range rows;
        for (int k = 0; k < 3; ++k) {
            const Point fractions = window.fractions(triangle[k]);
            corners[k] = {fractions.x * size.x - 0.5, fractions.y * size.y - 0.5};
            columns.add(corners[k].x);
            rows.add(corners[k].y);
        }
        const auto clipped = [](double pixel, int count) {
            return static_cast<int>(std::clamp<double>(pixel, 0, count));
        };
        for (int j = clipped(rows.low, size.y); j < clipped(rows.high + 2, size.y); ++j) {
            for (int i = clipped(columns.low, size.x); i < clipped(columns.high + 2, size.x); ++i) {
                // A corner's weight is the area between the pixel and the opposite edge.
                std::array<double, 3> areas{};
                for (int k = 0; k < 3; ++k) {
                    const Point a = corners[(k + 1) % 3];
                    const Point b = corners[(k + 2) % 3];
                    areas[k] = (a.x - i) * (b.y - j) - (a.y - j) * (b.x - i);
                }
                const double whole = areas[0] + areas[1] + areas[2];
                constexpr double overlap = 1e-9;  // Rounding must not drop a pixel between two triangles.
                if (whole == 0 || std::ranges::any_of(areas, [&](double area) { return area / whole < -overlap; }))
                    continue;
                paint(
                    i, j,
                    (areas[0] * triangle[0].mach + areas[1] * triangle[1].mach + areas[2] * triangle[2].mach) / whole);
            }
        }
    }
}

/// Whether much of the picture has this value, as it has a supersonic free stream's. A line there would trace ripples.
bool is_plateau(const PixelValues& values, Counts size, double value) {
    constexpr double ripple = 1e-4;  // Of the colours' range.
    int level = 0;
    for (int j = 0; j < size.y; ++j) {
        for (int i = 0; i < size.x; ++i) level += std::abs(values.at(i, j) - value) < ripple ? 1 : 0;
    }
    return level > size.x * size.y / 20;
}

/// Returns the box of the panel, without its colour bar.
Box draw_mach_panel(Canvas& canvas, const FlowSection& section, int upward_axis) {
    constexpr double longer_side = 600;
    constexpr double least_side = longer_side / 5;
    const FlowWindow window = window_on(section);
    const auto pixels = [&](double length) { return std::round(longer_side * length / window.size()); };
    const bool stretched = std::min(pixels(window.width()), pixels(window.height())) < least_side;
    const Box box{0, 0, std::max(pixels(window.width()), least_side), std::max(pixels(window.height()), least_side)};
    const Counts size{static_cast<int>(box.width), static_cast<int>(box.height)};

    Range range;
    for_each_flow_pixel(section, window, size, [&](int /*i*/, int /*j*/, double mach) { range.add(mach); });
    const Axis scale = Axis::linear(range);
    PixelValues values(size);
    for_each_flow_pixel(section, window, size,
                        [&](int i, int j, double mach) { values.set(i, j, scale.fraction(mach)); });
    Shading shading = shading_along(scale, sequential_colour);
    std::erase_if(shading.isolines, [&](double isoline) { return is_plateau(values, size, isoline); });
    Raster raster(size.x, size.y);
    for_each_flow_pixel(section, window, size, [&](int i, int j, double /*mach*/) {
        raster.set(i, size.y - 1 - j, values.colour(i, j, shading));
    });
    canvas.image({box.left, box.top}, std::move(raster));

    const Frame frame(canvas, box);
    for (const FlowSection::WallEdge& edge : section.body) {
        const Point from = window.fractions(edge.ends[0]);
        const Point to = window.fractions(edge.ends[1]);
        canvas.line({frame.at(from.x, from.y), frame.at(to.x, to.y)});
    }
    frame.draw_border();
    frame.draw_x_axis(frame.x_ticks(Axis::linear(window.x)), stretched ? "x (axes not to scale)" : "x");
    frame.draw_y_axis(frame.y_ticks(Axis::linear(window.y)), std::string(1, axis_letters[upward_axis]));
    draw_colour_bar(canvas, box, scale, sequential_colour, "Mach number");
    return box;
}

LineChart surface_pressure_chart(std::vector<FlowSection::WallEdge> edges) {
    for (auto& [ends, faces_up] : edges) {
        if (ends[0].x > ends[1].x) std::swap(ends[0], ends[1]);
    }
    std::ranges::sort(edges, {}, [](const FlowSection::WallEdge& edge) { return edge.ends[0].x + edge.ends[1].x; });
    LineChart chart{.x = {.label = "x", .margin = 0.02},
                    .y = {.label = "pressure coefficient", .margin = 0.05, .reversed = true},
                    .series = {{"facing up"}, {.name = "facing down", .is_dashed = true}}};
    for (const auto& [ends, faces_up] : edges) {
        LineSeries& curve = chart.series[faces_up ? 0 : 1];
        const auto add = [&](double x, double y) {
            curve.x.push_back(x);
            curve.y.push_back(y);
        };
        if (curve.x.empty() || curve.x.back() != ends[0].x || curve.y.back() != ends[0].pressure_coefficient) {
            add(NAN, NAN);  // A gap, since this edge does not continue the last.
            add(ends[0].x, ends[0].pressure_coefficient);
        }
        add(ends[1].x, ends[1].pressure_coefficient);
    }
    std::erase_if(chart.series, [](const LineSeries& curve) { return curve.x.empty(); });
    if (chart.series.size() == 1) chart.series.front().name.clear();
    return chart;
}

}  // namespace

void plot_flow(const std::filesystem::path& path, const SimplexMesh& mesh, std::span<const double> mach,
               std::span<const double> pressure_coefficient, const std::vector<std::string>& body_markers,
               const std::string& title, int upward_axis) {
    const FlowSection section(mesh, mach, pressure_coefficient, body_markers, upward_axis);
    Canvas canvas;
    const Box panel = draw_mach_panel(canvas, section, upward_axis);
    if (mesh.dimension == 3) {
        canvas.text({panel.width / 2, -10},
                    fmt::format("{} = {:.4g}", axis_letters[section.span_axis], section.span_position),
                    {.anchor = {0.5, 1}});
    }
    Frame(canvas, {0, mesh.dimension == 3 ? -26.0 : 0.0}).draw_title(title);
    if (!section.body.empty()) {
        constexpr double gap = 250;  // For the colour bar, and the labels of both.
        draw_chart(canvas, {panel.width + gap, 0, 480, std::max(panel.height, 300.0)},
                   surface_pressure_chart(section.body));
    }
    canvas.save(path);
}

}  // namespace lumr
