#include <lumr/io/pictures/history_chart.hpp>

#include <numeric>
#include <utility>
#include <vector>

namespace lumr {

LineChart history_chart(std::string title) {
    return {.title = std::move(title), .x = {"iteration"}, .y = {"relative residual", Scale::logarithmic}};
}

void add_history(LineChart& chart, std::string name, const Report& report) {
    std::vector<double> iterations(report.history.size());
    std::iota(iterations.begin(), iterations.end(), 0.0);
    chart.series.push_back({std::move(name), std::move(iterations), report.history});
}

}  // namespace lumr
