// The flow through the boundary, as the conservative scheme itself counts it.
#pragma once

#include <lumr/interface/skeleton.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

struct BoundaryFlows {
    std::vector<double> outflow;  ///< For each entry of the boundary, the integral of -k du/dn.
    double transferred = 0;       ///< The part of their sum that is proportional to u.
};

/// `surplus` is f - A u at the skeleton's fixed points.
/// The sum over the entries balances the sources to within the solver's residual.
BoundaryFlows outflow_by_balance(const Model& model, const Skeleton& skeleton, std::span<const double> surplus,
                                 const GridFunction& u);

}  // namespace lumr
