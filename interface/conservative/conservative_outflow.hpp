// The flow through the boundary and into held regions, as the conservative scheme itself counts it.
#pragma once

#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/conservative/block_batches.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

struct BoundaryFlows {
    std::vector<double> outflow;  ///< As in `Flows`.
    double transferred = 0;       ///< The part of their sum that is proportional to u.
    double traffic = 0;           ///< The sum of their magnitudes, point by point.
};

/// What the balances lack where u is given, f - A u: that much leaves the domain there.
struct Surplus {
    Array on_skeleton;
    std::vector<std::vector<double>> inside;  ///< At each group's held points.
};

/// The sum of the outflows balances the sources to within the solver's residual.
BoundaryFlows outflow_by_balance(const Model& model, const Skeleton& skeleton, const BlockBatches& batches,
                                 const Surplus& surplus, const GridFunction& u);

}  // namespace lumr
