// The warning that rough data of high contrast conduct too well on the grid.
#pragma once

#include <optional>
#include <string>

#include <lumr/tiles/model/row_scales.hpp>

namespace lumr {

/// The grid points lie at the cells' corners, where they join good conductors that meet in an edge or a corner only.
std::optional<std::string> contrast_warning(const RowScales& scales, double cells);

}  // namespace lumr
