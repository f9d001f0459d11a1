// The force of the gas on the walls. Symmetry planes do not count.
#pragma once

#include <span>

#include <lumr/problems/euler/flow_equations.hpp>

namespace lumr::euler {

/// Across the free stream and along it, in units of its dynamic pressure times a reference area.
struct ForceCoefficients {
    double lift = 0;
    double drag = 0;
};

/// The integral of the pressure in excess of the free stream's, which also suits a wall that is not closed.
ForceCoefficients force_coefficients(const FlowEquations& equations, std::span<const Gas> gas, double reference_area);

/// A chord of 1, in three dimensions times the span of the walls: a section then has the same coefficients in both.
double unit_chord_area(const FlowEquations& equations);

}  // namespace lumr::euler
