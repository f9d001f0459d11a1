// Bringing tiles' values from the ranks that hold them to all ranks, which all call these.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// The values of these tiles, one tile after the other.
std::vector<double> gather_tiles(const GridFunction& u, std::span<const TileId> tiles);

/// The whole function, in each process alone.
GridFunction gather_whole(const GridFunction& u);

}  // namespace lumr
