// What can be told of an equation without evaluating it. Solvers take shortcuts on these.
#pragma once

#include <lumr/tiles/problem.hpp>

namespace lumr {

/// Stands for a k of 0, which a problem in time may have, so that no scheme divides by zero.
inline constexpr double vanishing_k = 1e-100;

inline bool has_convection(const Equation& equation) {
    return equation.b.x.constant() != 0.0 || equation.b.y.constant() != 0.0 || equation.b.z.constant() != 0.0;
}

/// Whether it has div(b u).
inline bool has_conservative_advection(const Equation& equation) {
    return equation.advection == Advection::conservative && has_convection(equation);
}

/// Whether k, b and c are numbers.
inline bool has_constant_coefficients(const Equation& equation, int dimension) {
    for (int axis = 0; axis < dimension; ++axis) {
        if (!equation.k[axis].constant() || !equation.b[axis].constant()) return false;
    }
    return equation.c.constant().has_value();
}

}  // namespace lumr
