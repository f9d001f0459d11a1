// Coefficients made of others. Each has bounds if all its parts have.
#pragma once

#include <vector>

#include <lumr/tiles/coefficient.hpp>

namespace lumr::features {

struct Piece {
    Coefficient where;
    Coefficient value;
};

/// Takes each point's value from the last piece that holds it, and from `elsewhere` if none does. No value is evaluated
/// anywhere else. If it is a conductivity, a value that is not positive throws `InputError` under its own label.
Coefficient piecewise(std::vector<Piece> pieces, const Coefficient& elsewhere, bool is_conductivity = false);

/// 1 where a condition holds, and 0 elsewhere.
Coefficient indicator(const Coefficient& condition);
/// Has at each point the value that `a` has this far from it. For faces that are flat along the axis.
Coefficient shifted(const Coefficient& a, int axis, double distance);

Coefficient sum(const Coefficient& a, const Coefficient& b);
Coefficient product(const Coefficient& a, const Coefficient& b);
Coefficient quotient(const Coefficient& a, const Coefficient& b);

}  // namespace lumr::features
