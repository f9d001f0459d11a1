// Bringing tiles' values from the ranks that hold them to all ranks, which all call these.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// The values of these tiles, one tile after the other.
std::vector<double> gather_tiles(const GridFunction& u, std::span<const Index> tiles);

/// The whole function, in each process alone.
GridFunction gather_whole(const GridFunction& u);

/// The function on the `wanted` tiles, unless every rank holds those that it wants already. Throws `InputError` if no
/// rank holds one of them.
std::optional<GridFunction> with_tiles_if_lacking(const GridFunction& u, const std::vector<Index>& wanted,
                                                  const Communicator& communicator);

}  // namespace lumr
