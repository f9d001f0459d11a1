#include <lumr/solvers/checks/resonance.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/measures.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

/// On each cell of a tile, row by row.
std::vector<double> eigenvalue_shifts(const Equation& equation, const UniformGrid& grid) {
    std::vector<double> shifts;
    for_each_band_of_centres(grid, [&](const Points& centres) {
        std::vector<double> coarseness(centres.size());
        for (int axis = 0; axis < grid.dimension; ++axis) {
            const auto k = sample_positive(equation.k[axis], centres);
            for (std::size_t p = 0; p < k.size(); ++p)
                coarseness[p] = std::max(coarseness[p], grid.spacing(axis) * grid.spacing(axis) / k[p]);
        }
        const auto c = sample(equation.c, centres);
        for (std::size_t p = 0; p < c.size(); ++p) shifts.push_back(c[p] < 0 ? c[p] * coarseness[p] * c[p] / 12 : 0);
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
        const UniformGrid grid = model.tessellation.grid_at(u.places()[t]);
        const auto shifts = eigenvalue_shifts(model.problem.equation, grid);
        const Extent cells = nodes_of(grid).all_cells();
        auto value = source.values_at(u.places()[t]).begin();
        for_each_point(nodes_of(grid), [&](const Index& node) {
            *value++ *= shifts[cells.index_of(overlap_of(cells, {{}, node}).high)];
        });
    };
    collectively(model.communicator, [&] { parallel_for(u.places().size(), shift_tile); });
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
