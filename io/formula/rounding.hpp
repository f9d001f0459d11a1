// What "to within rounding" means in a formula: the whole rule.
//
// A quantity's *rounding* is how far it may be from what exact arithmetic on the user's decimals would give. That of x
// and y is a few units in the last place of the domain's largest coordinate, since grid lines are sums of numbers that
// large. Every operation passes on what its arguments' rounding does to its result, and adds its own. So x - 0.3 has
// the rounding of x however small it is, while 1e-20 * x has 1e-20 times as much.
//
// No value is changed by its rounding. Only comparisons and roots ask for it.
#pragma once

#include <lumr/io/formula/operations.hpp>

namespace lumr {

/// The rounding of a constant or of a field's value, from that value.
FormulaOperation own_rounding();

/// The rounding of a coordinate, from its value, where the domain reaches this far from the origin along its axis.
FormulaOperation coordinate_rounding(double reach);

/// The rounding of an operation's result: from the result, then the arguments, then their roundings.
FormulaOperation rounding_through(const FormulaOperation& operation);

/// From a, b and their roundings: -1, 0 or 1 as a is below, level with or above b; NaN if either is. A side within its
/// rounding of 0 is exactly 0, so that abs(x - 1) < 1e-20 holds at x = 1.
FormulaOperation order_within_rounding();

/// From a and its rounding: a, or 0 if rounding alone has made it negative. Where x >= 0.3 holds, sqrt(x - 0.3) must
/// be a number.
FormulaOperation radicand_within_rounding();

}  // namespace lumr
