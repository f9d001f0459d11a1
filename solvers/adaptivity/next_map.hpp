// The map that gives every part of every tile the spacing that it needs, for few points. There are two means: raising a
// tile halves all its cells, and a new line halves one spacing in all the tiles that it crosses.
//
//   +---+---+---+     +---+---+---+     +-+-+---+---+
//   | 0 | 0 | 0 |     | 1 | 0 | 0 |     |0|0| 0 | 0 |     The corner * on the left needs half the spacing.
//   +---+---+---+     +---+---+---+     +-+-+---+---+     Raising its tile is cheap at first, but four times
//   |   |   |   |     |   |   |   |     |0|0| 0 | 0 |     dearer each time. Two lines cost much the same each
//   | 1 | 0 | 0 |     | 2 | 1 | 0 |     +-+-+---+---+     time, and let the other pieces fall in level.
//   |   |   |   |     |   |   |   |     |1|0| 0 | 0 |
//   *---+---+---+     *---+---+---+     *-+-+---+---+
#pragma once

#include <span>

#include <lumr/solvers/adaptivity/tile_parts.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// How far each of the two may go.
struct Means {
    int max_level = 0;  ///< No tile is raised above this.
    /// No interval is halved into less than the widest along its axis over this; so 1 inserts no line.
    double most_unevenness = 1;
};

/// Keeps every line of `map`, and adds midlines. A need that neither means can meet is left unmet. Only a tile that is
/// split may fall in level. `needs` has an entry for each place.
Tessellation next_map(const Tessellation& map, std::span<const Needs> needs, bool has_spike, const Means& means);

}  // namespace lumr
