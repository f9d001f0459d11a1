// Which tile lines to insert. A line crosses the whole domain, so it must pay for itself over all the tiles in its way.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <lumr/solvers/adaptivity/tile_parts.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Yes or no for each interval between the tile lines of each axis.
using Intervals = std::array<std::vector<bool>, max_axes>;

/// A bit for each axis along which the tile's interval is one of `halved`.
int split_of(const Index& tile, const Intervals& halved);

/// No saving of points makes up for a need that is not met.
struct Price {
    std::int64_t unmet_needs = 0;
    std::int64_t points = 0;
};

/// Of one tile, for each way to split it.
using Prices = std::array<Price, parts_in(max_axes)>;

/// Those of the `allowed` intervals whose halving makes the sum of the prices low: a local minimum, the same on every
/// rank. `prices` has an entry for each place, which is 0 where there is no tile.
Intervals cheapest_lines(const Tessellation& map, std::span<const Prices> prices, const Intervals& allowed);

}  // namespace lumr
