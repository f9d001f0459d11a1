#include <lumr/cli/studies/refinement_plan.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr::cli {
namespace {

/// The cells of `map` with no tile below `level`.
double cell_count(const Tessellation& map, int level) {
    double count = 0;
    for (const Index& tile : map.places())
        count += Extent{{}, map.cell_counts()}.refined(std::max(map.level_at(tile), level)).cell_count();
    return count;
}

Tessellation with_cells_halved(const Tessellation& map, int times) {
    return map.with_cells(Extent{{}, map.cell_counts()}.refined(times).high);
}

/// `map` with no tile below `level`, which becomes its level 0.
Tessellation raised(const Tessellation& map, int level) {
    std::vector<int> levels = map.levels();
    for (int& each : levels) {
        if (each != Tessellation::absent) each = std::max(each - level, 0);
    }
    return with_cells_halved(map.with_levels(std::move(levels)), level);
}

/// The same grid on more tiles of fewer cells, which are cheaper to factor.
Tessellation in_small_tiles(Tessellation grid) {
    for (Index cells = grid.cell_counts();;
         grid = grid.with_tiles(grid.tile_counts() + grid.tile_counts()).with_cells(cells)) {
        for (int axis = 0; axis < grid.dimension(); ++axis) {
            if (cells[axis] < 32 || cells[axis] % 2 != 0) return grid;
            cells[axis] /= 2;
        }
    }
}

}  // namespace

RefinementPlan plan_refinement(const Tessellation& map, int levels, double max_cells, bool needs_reference) {
    const Tessellation flat = map.capped(0);
    const Tessellation finest = map.capped(levels);
    const auto cost = [&](int level) {
        return needs_reference ? std::ldexp(cell_count(finest, level), map.dimension()) : cell_count(flat, level);
    };
    int top = levels;
    while (top > 0 && cost(top) > max_cells) --top;

    RefinementPlan plan;
    for (int level = 0; level <= top; ++level) plan.global.push_back(raised(flat, level));
    const bool is_local = cell_count(finest, 0) < cell_count(flat, finest.finest_level());
    for (int level = 0; is_local && level <= finest.finest_level(); ++level) plan.local.push_back(map.capped(level));
    if (needs_reference) {
        const Tessellation both = raised(is_local ? finest : flat, top);
        plan.reference = in_small_tiles(with_cells_halved(both, 1));
    }
    return plan;
}

std::optional<double> observed_order(double coarse_error, double fine_error, std::optional<int> reference_gap) {
    const double ratio = coarse_error / fine_error;
    if (!(ratio > 0) || !std::isfinite(ratio)) return std::nullopt;
    if (!reference_gap) return std::log2(ratio);

    // What is measured is C (h^p - h_reference^p). The ratio of two such rises with p, and always exceeds 2^p.
    const double gap = *reference_gap;
    if (ratio <= (gap + 1) / gap) return std::nullopt;
    double low = 0;
    double high = std::log2(ratio);
    while (high - low > 1e-9) {
        const double p = (low + high) / 2;
        ((std::exp2((gap + 1) * p) - 1) / (std::exp2(gap * p) - 1) < ratio ? low : high) = p;
    }
    return low;
}

}  // namespace lumr::cli
