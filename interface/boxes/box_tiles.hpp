// Between the leaves of a `BoxMatrix` and the tiles of a `GridFunction`. A leaf has whole tiles, or a part of one.
#pragma once

#include <vector>

#include <lumr/interface/boxes/box_matrix.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr::multilevel {

/// Those whose first cell is in one of this rank's leaves. Each tile is held by one rank.
std::vector<Index> tiles_held(const BoxMatrix& matrix);
/// Those of which it has any cell.
std::vector<Index> tiles_touched(const BoxMatrix& matrix);

/// Copies x + given to the tiles of `u`, which are `tiles_held`. `given` may be null. Every rank calls it.
void copy_to_tiles(const BoxMatrix& matrix, std::span<const double> x, const BoxMatrix::Given* given, GridFunction& u);

}  // namespace lumr::multilevel
