// Where good conductors touch only at a corner, the grid point there joins them. This tells how common that is.
#pragma once

#include <span>

#include <lumr/tiles/conservative/cut_cells.hpp>

namespace lumr {

/// The cells whose k differs tenfold from the next cell's along two axes. Layers have none, since they jump along one
/// axis only. Nor has a curved surface, whose cut cells are left out.
std::int64_t count_sharp_corners(const Extent& cells, std::span<const double> k, std::span<const CutCell> cuts);

}  // namespace lumr
