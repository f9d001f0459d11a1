// The grid points at which a region holds u.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

struct HeldPoint {
    Index node;      ///< Counted from the block's first.
    int region = 0;  ///< The last that holds it.
};

/// Those among some of a block's nodes, in order. A region holds the points that lie in it, so that a line can be held,
/// and the corners of the block's cells whose centres do, so that an edge on a grid line is exact.
std::vector<HeldPoint> held_points(std::span<const Region> regions, const CellBlock& block, const Extent& among);
/// Among all its nodes.
std::vector<HeldPoint> held_points(std::span<const Region> regions, const CellBlock& block);

}  // namespace lumr
