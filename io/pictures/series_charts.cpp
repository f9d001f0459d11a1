#include <lumr/io/pictures/series_charts.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/frame.hpp>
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
    constexpr double legend_width = 280;
    const LineChart of_u = chart_of_u(evolution, dimension);
    const LineChart of_outflows = chart_of_outflows(evolution);
    const Point corner = canvas.bottom_right();
    const bool is_beside = corner.x < widest_neighbour;
    Box box{.left = is_beside ? corner.x + label_width : 0,
            .top = is_beside ? 0 : corner.y + label_height / 2,
            .width = 520,
            .height = of_outflows.series.empty() ? chart_box.height : 280};
    draw_chart(canvas, box, of_u);
    if (of_outflows.series.empty()) return;
    if (is_beside) {
        box.top += std::max(box.height + label_height, legend_height(of_u.series.size() + 1));
    } else {
        box.left += box.width + legend_width + label_width;
    }
    draw_chart(canvas, box, of_outflows);
}

}  // namespace lumr
