// The grid points at which a region holds u.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/domain/blocks.hpp>

namespace lumr {

struct HeldPoint {
    Node node;
    int region = 0;  ///< The last that holds it.
};

/// Those among a block's nodes from `low` to `high`, row by row. A region holds the points that lie in it, so that a
/// line can be held, and the corners of the block's cells whose centres do, so that an edge on a grid line is exact.
std::vector<HeldPoint> held_points(const Tessellation& tessellation, std::span<const Region> regions,
                                   const Block& block, Node low, Node high);

}  // namespace lumr
