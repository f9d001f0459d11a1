// The shapes that the coarse basis has along one edge.
#pragma once

#include <span>
#include <vector>

#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/conservative/block_batches.hpp>

namespace lumr {

/// t (1 - t) times 1, t, t^2, ... at the inner points of [0, 1], made orthonormal; mode after mode.
std::vector<double> edge_polynomials(int points, int modes);

/// For each point on the skeleton's edges, the conductances of its two links along the edge.
class EdgeConductances {
public:
    /// Every rank calls it.
    EdgeConductances(const Skeleton& skeleton, const BlockBatches& batches);

    /// The hat of an edge's second end, at the points that begin at `start` in the skeleton's vectors: the share of the
    /// edge's resistance that lies before each.
    void find_rise(std::size_t start, std::span<double> rise) const;

private:
    Array before_;
    Array after_;
};

}  // namespace lumr
