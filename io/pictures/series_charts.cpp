#include <lumr/io/pictures/series_charts.hpp>

#include <functional>
#include <string>
#include <utility>

#include <lumr/io/pictures/chart.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

LineChart chart_in_time(const Evolution& evolution, std::string label) {
    LineChart chart{.x = {"t"}, .y = {.label = std::move(label), .margin = 0.05}};
    if (evolution.t < evolution.times.back().t) chart.marked_x = evolution.t;
    return chart;
}

LineSeries curve_of(const Evolution& evolution, std::string name, const std::function<double(const Output&)>& figure) {
    LineSeries curve{std::move(name)};
    for (const Output& output : evolution.times) {
        curve.x.push_back(output.t);
        curve.y.push_back(figure(output));
    }
    return curve;
}

LineChart chart_of_u(const Evolution& evolution, int dimension) {
    LineChart chart = chart_in_time(evolution, "u");
    for (std::size_t p = 0; p < evolution.probes.size(); ++p) {
        chart.series.push_back(curve_of(evolution, "u" + in_words(evolution.probes[p], dimension, 6),
                                        [p](const Output& output) { return output.probes.at(p); }));
    }
    if (chart.series.empty())
        chart.series = {curve_of(evolution, "max u", &Output::max), curve_of(evolution, "min u", &Output::min)};
    return chart;
}

LineChart chart_of_outflows(const Evolution& evolution) {
    LineChart chart = chart_in_time(evolution, "outflow");
    const std::vector<Outflow>& outflows = evolution.times.front().outflow;
    for (std::size_t n = 0; n < outflows.size(); ++n) {
        chart.series.push_back(
            curve_of(evolution, outflows[n].name, [n](const Output& output) { return output.outflow.at(n).value; }));
    }
    return chart;
}

}  // namespace

void draw_series(Canvas& canvas, const Evolution& evolution, int dimension) {
    if (evolution.times.size() < 2) return;
    constexpr double widest_neighbour = 1000;  // In pixels. One panel is narrower, and a row of slices wider.
    constexpr double label_width = 130;
    constexpr double label_height = 80;
    const LineChart outflows = chart_of_outflows(evolution);
    const Point corner = canvas.bottom_right();
    Box box{.width = 520, .height = outflows.series.empty() ? 440.0 : 280.0};
    if (corner.x < widest_neighbour) {
        box.left = corner.x + label_width;
    } else {
        box.top = corner.y + label_height / 2;
    }
    draw_chart(canvas, box, chart_of_u(evolution, dimension));
    box.top += box.height + label_height;
    if (!outflows.series.empty()) draw_chart(canvas, box, outflows);
}

}  // namespace lumr
