// Whether what cuts a cell is a body that the grid sees, or something thin.
#pragma once

#include <functional>

#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/features/box.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr::features {

/// Whether no small box near the cell has values that are `alike` at all its corners. Its sides are `size` times the
/// cell's.
bool is_thin(const Coefficient& coefficient, const Tessellation& tessellation, const Box& cell, double size,
             const std::function<bool(double)>& alike);

}  // namespace lumr::features
