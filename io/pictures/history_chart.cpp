#include <lumr/io/pictures/history_chart.hpp>

#include <numeric>
#include <utility>
#include <vector>

namespace lumr {

LineChart history_chart(std::string title) {
    return {.title = std::move(title), .x = {"iteration"}, .y = {"relative residual", Scale::logarithmic}};
}

void add_history(LineChart& chart, std::string name, const Report& report) {
    const bool is_newton = !report.newton_history.empty();
    const std::vector<double>& history = is_newton ? report.newton_history : report.history;
    std::vector<double> iterations(history.size());
    std::iota(iterations.begin(), iterations.end(), 0.0);
    chart.series.push_back({is_newton ? "Newton, " + name : std::move(name), std::move(iterations), history});
}

}  // namespace lumr
