// Newton's method knows nothing of the gas, and its step may lead to a negative density or pressure.
#pragma once

#include <span>
#include <vector>

#include <lumr/problems/euler/flow_equations.hpp>

namespace lumr::euler {

/// Subtracts `most` times `change` from `state`, or half of that, or a quarter...: the largest share that leaves every
/// point a fifth of its density and pressure. Returns that share, which is 0 if only a negligible one would do.
double step_safely(const FlowEquations& equations, std::vector<double>& state, std::span<const double> change,
                   double most = 1);

}  // namespace lumr::euler
