// The bounds of each operation's result on a box, from those of its arguments.
#pragma once

#include <array>
#include <functional>

#include <lumr/io/formula/operations.hpp>
#include <lumr/tiles/features/bounds.hpp>

namespace lumr {

/// Arguments that are one subexpression are one object. No rule reads more than three.
using BoundsOfArguments = std::array<const features::Bounds*, 3>;

struct BoundsRule {
    std::function<features::Bounds(const BoundsOfArguments&, const features::Box&)> apply;
    std::size_t arguments;   ///< How many of the operation's it reads.
    bool passes_nan = true;  ///< Whether its result is NaN wherever one of them is.
};

/// For an operator, a function, a constant, or an operation that allows for rounding.
BoundsRule bounds_rule(const FormulaOperation& operation);

}  // namespace lumr
