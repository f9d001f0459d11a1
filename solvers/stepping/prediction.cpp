#include <lumr/solvers/stepping/prediction.hpp>

#include <algorithm>
#include <cmath>

namespace lumr::stepping {
namespace {

/// Adds `factor` times the weights of Lagrange's polynomial.
void add_polynomial(double t, std::span<const double> times, double factor, std::span<double> weights) {
    for (std::size_t i = 0; i < times.size(); ++i) {
        double weight = factor;
        for (std::size_t j = 0; j < times.size(); ++j) weight *= j == i ? 1 : (t - times[j]) / (times[i] - times[j]);
        weights[i] += weight;
    }
}

/// Whether the times repeat with a period of two stages.
bool are_even(double t, std::span<const double> times) {
    const double step = t - times[1];
    const auto is_a_step = [&](std::size_t k) { return std::abs(times[k] - times[k + 2] - step) <= 1e-6 * step; };
    return is_a_step(0) && is_a_step(1) && is_a_step(2);
}

}  // namespace

std::array<double, stages_remembered> prediction_weights(double t, std::span<const double> times) {
    constexpr double farthest =
        20;  // In units of the times' spacing. Beyond it, the errors of the values would decide.
    std::size_t count = 1;
    while (count < std::min<std::size_t>(times.size(), 3) &&
           t - times[0] <= farthest * (times[count - 1] - times[count]))
        ++count;

    std::array<double, stages_remembered> weights{};
    add_polynomial(t, times.first(count), 1, weights);
    if (times.size() == stages_remembered && are_even(t, times)) {
        weights[1] += 1;
        add_polynomial(times[1], times.subspan(2), -1, std::span(weights).subspan(2));
    }
    return weights;
}

}  // namespace lumr::stepping
