#include <lumr/solvers/methods/auto_choice.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <lumr/solvers/methods/combinations.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>
#include <lumr/tiles/model/equation_kind.hpp>
#include <lumr/tiles/model/labels.hpp>
#include <lumr/tiles/model/regions.hpp>

namespace lumr {
namespace {

/// The cells' sides that lie where the level changes or the domain ends, counted on the finer side.
double outline_of(const Tessellation& tessellation) {
    double sides = 0;
    for (const TileId tile : tessellation.tiles()) {
        const int level = tessellation.level(tile);
        const auto is_below = [&](int columns, int rows) {
            return tessellation.level({tile.column + columns, tile.row + rows}) < level ? 1 : 0;
        };
        sides += std::ldexp(tessellation.cells().y * (is_below(-1, 0) + is_below(1, 0)) +
                                tessellation.cells().x * (is_below(0, -1) + is_below(0, 1)),
                            level);
    }
    return sides;
}

/// Smoothing by points fails where c is negative, and where the flow crosses a cell much faster than diffusion does.
bool may_defeat_smoothing(const Tessellation& tessellation, const Problem& given) {
    constexpr double highest_peclet = 4;
    Problem problem = with_labels(given);
    const Regions folded(problem, 2);
    const Equation& equation = problem.equation;
    const auto [centres, sizes] = some_cells(tessellation);
    const auto is_swept = [&, &centres = centres](const Coefficient& b, const Coefficient& k,
                                                  const std::vector<double>& h) {
        const std::vector<double> speeds = sample(b, centres);
        const std::vector<double> conductivities = sample_positive(k, centres);
        for (std::size_t p = 0; p < h.size(); ++p) {
            if (std::abs(speeds[p]) * h[p] > highest_peclet * conductivities[p]) return true;
        }
        return false;
    };
    return std::ranges::min(sample(equation.c, centres)) < 0 || is_swept(equation.b.x, equation.k.x, sizes.along[0]) ||
           is_swept(equation.b.y, equation.k.y, sizes.along[1]);
}

}  // namespace

std::array<double, Tessellation::max_level + 1> cells_by_level(const Tessellation& tessellation) {
    std::array<double, Tessellation::max_level + 1> cells{};
    for (const int level : tessellation.levels()) {
        if (level != Tessellation::absent) cells[level] += 1;
    }
    for (int level = 0; level <= tessellation.finest_level(); ++level)
        cells[level] *= Extent{{}, tessellation.cell_counts()}.refined(level).cell_count();
    return cells;
}

double cells_in_all(const Tessellation& tessellation) {
    const auto cells = cells_by_level(tessellation);
    return std::reduce(cells.begin(), cells.end());
}

bool amg_may_help(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    constexpr double most_cells_to_factor = 20'000;  // That takes as long as starting MPI.
    if (tessellation.dimension() < 3 || cells_in_all(tessellation) <= most_cells_to_factor) return false;
    return options.convection != Convection::central &&
           std::ranges::min(sample(problem.equation.c, some_cells(tessellation).centres)) >= 0;
}

bool has_wild_anisotropy(const Tessellation& tessellation, const Conductivity& k) {
    constexpr double wild = 100;  // Between the cells, but for a tenth at either extreme.
    const Points centres = some_cells(tessellation).centres;
    const std::vector<double> along_x = sample_positive(k.x, centres);
    for (int axis = 1; axis < tessellation.dimension(); ++axis) {
        std::vector<double> ratios = sample_positive(k[axis], centres);
        std::ranges::transform(ratios, along_x, ratios.begin(), std::divides());
        std::ranges::sort(ratios);
        if (ratios[ratios.size() * 9 / 10] > wild * ratios[ratios.size() / 10]) return true;
    }
    return false;
}

bool prefers_multilevel(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    if (needs_boxes(tessellation, problem)) return true;
    if (options.convection == Convection::central || options.coarse != CoarseSolve::automatic) return false;

    constexpr double fewest_cells = 50'000;  // Below this, the skeleton solver is all but direct.
    const double cells = cells_in_all(tessellation);
    if (cells < fewest_cells) return false;

    constexpr double most_unevenness = 4;  // Beyond this, the coarse grids shrink too slowly.
    const double uneven = std::max(unevenness(tessellation.x_lines()), unevenness(tessellation.y_lines()));
    if (uneven > most_unevenness) return false;

    // The skeleton solver condenses one block for all, which nothing beats until its coarse system grows too large.
    constexpr double most_cells_with_one_stencil = 1 << 24;
    const auto varies = [](const Region& region) { return region.k || region.b || region.c; };
    const bool has_one_stencil = has_constant_coefficients(problem.equation, 2) && uneven < 1 + 1e-9 &&
                                 std::ranges::none_of(problem.regions, varies);
    if (has_one_stencil && cells <= most_cells_with_one_stencil) return false;

    constexpr double fewest_cells_for_each_side = 24;  // An intricate map is cut into small boxes.
    return cells >= fewest_cells_for_each_side * outline_of(tessellation) &&
           !may_defeat_smoothing(tessellation, problem);
}

}  // namespace lumr
