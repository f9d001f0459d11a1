#include <lumr/io/pictures/chart.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/pictures/frame.hpp>

namespace lumr {
namespace {

constexpr std::size_t most_marked_points = 40;

bool can_show(Scale scale, double value) {
    return std::isfinite(value) && (scale == Scale::linear || value > 0);
}

/// The axis for one coordinate of every series. Whole numbers, such as iterations, get whole ticks.
Axis axis_for(const LineChart& chart, const ChartAxis& axis, std::vector<double> LineSeries::*coordinate) {
    Range range;
    bool whole = true;
    for (const LineSeries& series : chart.series) {
        for (const double value : series.*coordinate) {
            if (!can_show(axis.scale, value)) continue;
            range.add(value);
            whole = whole && value == std::floor(value);
        }
    }
    if (axis.scale == Scale::logarithmic) return Axis::logarithmic(range);
    // One whole number needs its neighbours, to make more than one tick.
    const double margin = whole && range.low == range.high ? 1 : axis.margin * range.high - axis.margin * range.low;
    for (const double end : {range.low - margin, range.high + margin}) range.add(end);
    return Axis::linear(range, whole ? 1 : 0);
}

/// Bars rise from zero, or on a logarithmic axis from below the shortest.
Axis axis_for(const BarChart& chart) {
    Range range;
    for (const BarSeries& series : chart.series) {
        for (const double value : series.values) {
            if (!can_show(chart.y.scale, value)) continue;
            for (const double headroom : {0.8, 1.0, 1.05}) range.add(headroom * value);
        }
    }
    if (chart.y.scale == Scale::logarithmic) return Axis::logarithmic(range);
    range.add(0);
    return Axis::linear(range);
}

/// Where colours alone become hard to tell apart, dashes help.
Pen pen_for(const LineChart& chart, std::size_t index) {
    const std::vector<std::vector<double>> dashes{{}, {9, 4}, {2, 3}};
    return {.colour = series_colour(index),
            .width = 2,
            .dashes = dashes[chart.series[index].is_dashed ? 1 : index / 5 % dashes.size()]};
}

/// Joins the points between the gaps, which are not finite.
void draw_curve(Canvas& canvas, const std::vector<Point>& points, const Pen& pen) {
    const auto is_gap = [](Point point) { return !std::isfinite(point.x + point.y); };
    for (auto first = points.begin(); first != points.end();) {
        const auto last = std::find_if(first, points.end(), is_gap);
        if (last - first > 1) canvas.line({first, last}, pen);
        if (last - first == 1 || points.size() <= most_marked_points) {
            std::for_each(first, last, [&](Point point) { canvas.dot(point, 3, pen.colour); });
        }
        first = std::find_if_not(last, points.end(), is_gap);
    }
}

void require_length(const std::string& name, std::size_t values, std::size_t wanted, std::string_view what) {
    if (values == wanted) return;
    throw InputError(fmt::format("the series '{}' has {} values for {} {}", name, values, wanted, what));
}

}  // namespace

void draw_chart(Canvas& canvas, Box box, const LineChart& chart) {
    const Axis x = axis_for(chart, chart.x, &LineSeries::x).reversed_if(chart.x.reversed);
    const Axis y = axis_for(chart, chart.y, &LineSeries::y).reversed_if(chart.y.reversed);
    const Frame frame(canvas, box);
    frame.draw_grid(frame.x_ticks(x), frame.y_ticks(y));
    frame.draw_border();
    if (const double mark = x.fraction(chart.marked_x.value_or(NAN)); mark >= 0 && mark <= 1)
        canvas.line({frame.at(mark, 0), frame.at(mark, 1)}, {.dashes = {4, 4}});

    std::vector<LegendEntry> legend;
    for (const LineSeries& series : chart.series) {
        require_length(series.name, series.y.size(), series.x.size(), "values of x");
        std::vector<Point> points;
        for (std::size_t p = 0; p < series.x.size(); ++p) {
            points.push_back(frame.at(x.fraction(series.x[p]), y.fraction(series.y[p])));
        }
        legend.push_back({series.name, pen_for(chart, legend.size())});
        draw_curve(canvas, points, legend.back().pen);
    }
    frame.draw_title(chart.title);
    frame.draw_x_axis(frame.x_ticks(x), chart.x.label);
    frame.draw_y_axis(frame.y_ticks(y), chart.y.label);
    frame.draw_legend(legend);
}

void save_chart(const std::filesystem::path& path, const LineChart& chart) {
    Canvas canvas;
    draw_chart(canvas, chart_box, chart);
    canvas.save(path);
}

void save_chart(const std::filesystem::path& path, const BarChart& chart) {
    const auto groups = static_cast<double>(chart.groups.size());
    const auto slots = static_cast<double>(chart.series.size() + 1);  // One is the gap between groups.
    std::vector<Tick> names;
    for (const auto& group : chart.groups) names.push_back({(static_cast<double>(names.size()) + 0.5) / groups, group});
    Box box = chart_box;
    box.width = std::max(box.width, std::ceil(groups * std::max(widest(names) + 14, 8 * slots)));
    const double bar_width = box.width / groups / slots;

    const Axis y = axis_for(chart);
    const double base = chart.y.scale == Scale::linear ? y.fraction(0) : 0;
    Canvas canvas;
    const Frame frame(canvas, box);
    frame.draw_grid({}, frame.y_ticks(y));

    std::vector<LegendEntry> legend;
    for (const BarSeries& series : chart.series) {
        require_length(series.name, series.values.size(), names.size(), "groups");
        const Colour colour = series_colour(legend.size());
        const double offset = (static_cast<double>(legend.size()) - (slots - 1) / 2) * bar_width;
        for (std::size_t g = 0; g < names.size(); ++g) {
            if (!can_show(chart.y.scale, series.values[g])) continue;
            const Point end = frame.at(names[g].fraction, y.fraction(series.values[g]));
            canvas.fill({end.x + offset, end.y, bar_width - 1, frame.at(0, base).y - end.y}, colour);
        }
        legend.push_back({series.name, {.colour = colour, .width = 14}});
    }
    frame.draw_border();
    frame.draw_title(chart.title);
    frame.draw_x_axis(names, chart.x_label);
    frame.draw_y_axis(frame.y_ticks(y), chart.y.label);
    frame.draw_legend(legend);
    canvas.save(path);
}

}  // namespace lumr
