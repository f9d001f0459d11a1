#include <lumr/solvers/adaptivity/uniform_grids.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

constexpr std::int64_t most_cells = Tessellation::max_tile_cells / 8;  // Leaves room for the estimate's finer grids.

/// Level 0 with so many cells along the axis that has most. Counts are rounded up to even ones, which the estimate can
/// halve; but below `fewest_to_round` that would skip grids that matter.
Tessellation with_cells_up_to(const Tessellation& map, std::int64_t most, std::int64_t fewest_to_round) {
    Index cells = map.cell_counts();
    for (std::int64_t& count : cells) {
        count = count * most / std::ranges::max(map.cell_counts());
        if (count >= fewest_to_round) count += count % 2;
    }
    return map.capped(0).with_cells(cells);
}

}  // namespace

std::int64_t most_unknowns(const Tessellation& map) {
    std::int64_t count = 0;
    for (const Index& tile : map.places()) {
        Extent own = nodes_of(map.grid_at(tile));
        for (int axis = 0; axis < map.dimension(); ++axis)
            own.high[axis] -= map.has_tile_at(tile + step_along(axis)) ? 1 : 0;
        count += own.point_count();
    }
    return count;
}

std::optional<Tessellation> finest_uniform(const Tessellation& map, std::int64_t max_unknowns) {
    constexpr std::int64_t fewest_to_round = 32;  // From here, one cell less adds at most 6 % to the error.
    std::optional<Tessellation> finest;
    std::int64_t cells = std::ranges::max(map.cell_counts());
    for (std::int64_t more = 1; more > 0 && cells + more <= most_cells;) {
        Tessellation grid = with_cells_up_to(map, cells + more, fewest_to_round);
        const bool fits = most_unknowns(grid) <= max_unknowns;
        if (fits) {
            finest = std::move(grid);
            cells += more;
        }
        more = fits ? 2 * more : more / 2;
    }
    return finest;
}

std::optional<Tessellation> uniform_gaining(const Tessellation& grid, double gain, std::int64_t max_unknowns) {
    const double cells = std::ceil(std::sqrt(gain) * static_cast<double>(std::ranges::max(grid.cell_counts())));
    const std::optional<Tessellation> finest = finest_uniform(grid, max_unknowns);
    if (!finest || cells > static_cast<double>(std::ranges::max(finest->cell_counts()))) return std::nullopt;
    Tessellation enough = with_cells_up_to(grid, static_cast<std::int64_t>(cells), 0);
    return most_unknowns(enough) <= max_unknowns ? std::optional(std::move(enough)) : std::nullopt;
}

}  // namespace lumr
