#include <lumr/problems/euler/cut_back.hpp>

#include <algorithm>
#include <cmath>

namespace lumr::euler {

double step_safely(const FlowEquations& equations, std::vector<double>& state, std::span<const double> change,
                   double most) {
    constexpr double kept = 0.2;  // To be barely positive would leave the next step no room.
    constexpr int most_halvings = 10;
    const auto is_safe = [](const Gas& before, const Gas& after) {
        return after.density > kept * before.density && after.pressure > kept * before.pressure;  // Not for a NaN.
    };
    const std::vector<Gas> gas = equations.gas_of(state);
    std::vector<double> trial(state.size());
    for (int halvings = 0; halvings <= most_halvings; ++halvings) {
        const double share = std::ldexp(most, -halvings);
        for (std::size_t k = 0; k < state.size(); ++k) trial[k] = state[k] - share * change[k];
        if (!std::ranges::equal(gas, equations.gas_of(trial), is_safe)) continue;
        state = std::move(trial);
        return share;
    }
    return 0;
}

}  // namespace lumr::euler
