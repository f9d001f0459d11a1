#include <lumr/solvers/checks/contrast_warning.hpp>

#include <fmt/format.h>

namespace lumr {

std::optional<std::string> contrast_warning(const RowScales& scales, double cells) {
    constexpr double noticeable_share = 0.01;
    constexpr std::int64_t few = 8;  // A block or two on a coarse grid.
    const double share = static_cast<double>(scales.sharp_corners) / cells;
    if (scales.sharp_corners <= few || share < noticeable_share) return std::nullopt;
    return fmt::format(
        "k jumps tenfold or more at a corner of {:.0f} % of the cells, and there the grid overstates the conductance, "
        "as its points join cells that only touch; solve again with twice the cells to see by how much",
        100 * share);
}

}  // namespace lumr
