// What can be told of an equation without evaluating it. Solvers take shortcuts on these.
#pragma once

#include <lumr/tiles/problem.hpp>

namespace lumr {

inline bool has_convection(const Equation& equation) {
    return equation.b.x.constant() != 0.0 || equation.b.y.constant() != 0.0;
}

/// Whether k, b and c are numbers.
inline bool has_constant_coefficients(const Equation& equation) {
    return equation.k.x.constant() && equation.k.y.constant() && equation.b.x.constant() && equation.b.y.constant() &&
           equation.c.constant();
}

}  // namespace lumr
