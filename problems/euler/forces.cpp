#include <lumr/problems/euler/forces.hpp>

#include <algorithm>
#include <limits>

namespace lumr::euler {

ForceCoefficients force_coefficients(const FlowEquations& equations, std::span<const Gas> gas, double reference_area) {
    const FreeStream& stream = equations.stream();
    Position force{};
    for (std::size_t point = 0; point < gas.size(); ++point) {
        for (const auto& facet : equations.dual()[point].facets) {
            if (equations.kind_of(facet) != BoundaryKind::wall) continue;
            add_scaled(force, stream.pressure_coefficient(gas[point].pressure) / reference_area, facet.normal);
        }
    }
    return {dot(force, stream.lift_direction()), dot(force, stream.drag_direction())};
}

double unit_chord_area(const FlowEquations& equations) {
    const int span_axis = equations.stream().up == 1 ? 2 : 1;
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    const auto is_wall = [&](const auto& facet) { return equations.kind_of(facet) == BoundaryKind::wall; };
    for (const ControlVolume& around : equations.dual()) {
        if (std::ranges::none_of(around.facets, is_wall)) continue;
        low = std::min(low, around.point[span_axis]);
        high = std::max(high, around.point[span_axis]);
    }
    return high > low ? high - low : 1;
}

}  // namespace lumr::euler
