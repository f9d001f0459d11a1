#include <lumr/problems/papers/agreement.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

constexpr double iteration_margin = 2;
constexpr double error_margin = 0.01;
constexpr double ratio_rounding = 0.005;  // Ratios of errors are published to two decimals.
constexpr double time_factor = 2;

/// The median of computed over published in a column, among the runs that converged both times.
double median_ratio(const std::string& column, std::span<const Figure> figures, std::span<const double> computed) {
    std::vector<double> ratios;
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const double published = figures[i].published.value_or(unconverged);
        if (figures[i].column == column && published != unconverged && computed[i] != unconverged) {
            ratios.push_back(computed[i] / published);
        }
    }
    if (ratios.empty()) return 1;
    std::ranges::sort(ratios);
    return std::sqrt(ratios[ratios.size() / 2] * ratios[(ratios.size() - 1) / 2]);
}

bool agrees(const Figure& figure, double value) {
    const double published = figure.published.value();
    if (value == unconverged || published == unconverged) return value == published;
    const double gap = std::abs(value - published);
    switch (figure.quantity) {
        case Quantity::unknowns:
            return gap == 0;
        case Quantity::iterations:
            return gap <= iteration_margin;
        case Quantity::error:
            return gap <= error_margin * published + (figure.divisor ? ratio_rounding : 0);
        case Quantity::seconds:
            return value <= time_factor * published && published <= time_factor * value;
    }
    return false;
}

}  // namespace

std::vector<Verdict> judge(std::span<const Figure> figures, std::span<const double> computed) {
    if (figures.size() != computed.size()) throw InputError("each figure needs one computed value");
    std::vector<Verdict> verdicts(figures.size(), Verdict::unpublished);
    for (std::size_t i = 0; i < figures.size(); ++i) {
        const Figure& figure = figures[i];
        if (!figure.published) continue;
        const bool is_time = figure.quantity == Quantity::seconds && !figure.divisor;
        const double scale = is_time ? median_ratio(figure.column, figures, computed) : 1;
        verdicts[i] = agrees(figure, computed[i] / scale) ? Verdict::agrees : Verdict::differs;
    }
    return verdicts;
}

}  // namespace lumr
