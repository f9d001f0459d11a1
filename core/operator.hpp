// The one interface of operators, preconditioners and inner solvers, so that they nest.
#pragma once

#include <span>

namespace lumr {

/// A linear map between vectors of one size. A solver is the map from a right-hand side to its solution.
class Operator {
public:
    virtual ~Operator() = default;

    /// Overwrites `out` with the image of `in`. The two do not overlap.
    virtual void apply(std::span<const double> in, std::span<double> out) const = 0;
};

}  // namespace lumr
