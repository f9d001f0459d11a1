#include <lumr/solvers/checks/resonance.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/measures.hpp>

namespace lumr {
namespace {

/// On each cell of a tile, row by row.
std::vector<double> eigenvalue_shifts(const Equation& equation, const TileGrid& grid) {
    std::vector<double> shifts;
    for_each_band_of_centres(grid, [&](const Points& centres) {
        const auto c = sample(equation.c, centres);
        const auto kx = sample_positive(equation.k.x, centres);
        const auto ky = sample_positive(equation.k.y, centres);
        for (std::size_t p = 0; p < c.size(); ++p) {
            const double coarseness = std::max(grid.hx() * grid.hx() / kx[p], grid.hy() * grid.hy() / ky[p]);
            shifts.push_back(c[p] < 0 ? c[p] * coarseness * c[p] / 12 : 0);
        }
    });
    return shifts;
}

double magnitude_of(const GridFunction& u) {
    const Summary summary = summarise(u);
    return std::max(-summary.min, summary.max);
}

}  // namespace

GridFunction shifted_source(const Model& model, const GridFunction& u) {
    GridFunction source = u;
    const auto shift_tile = [&](std::size_t t) {
        const TileGrid grid = model.tessellation.grid(u.tiles()[t]);
        const auto shifts = eigenvalue_shifts(model.problem.equation, grid);
        const auto [nx, ny] = grid.cells;
        auto value = source.values(u.tiles()[t]).begin();
        for (int j = 0; j <= ny; ++j) {
            for (int i = 0; i <= nx; ++i)
                *value++ *= shifts[index_in({nx - 1, ny - 1}, {std::min(i, nx - 1), std::min(j, ny - 1)})];
        }
    };
    collectively(model.communicator, [&] { parallel_for(u.tiles().size(), shift_tile); });
    return source;
}

std::optional<std::string> resonance_warning(const GridFunction& u, const GridFunction& response) {
    constexpr double noticeable = 0.05;
    const double change = magnitude_of(response) / magnitude_of(u);
    if (!(change > noticeable)) return std::nullopt;
    return fmt::format(
        "the negative c is so near an eigenvalue (a resonance) that the grid decides the answer: its error may move u "
        "by {:.0f} %; refine until this warning goes and two grids agree",
        100 * change);
}

}  // namespace lumr
