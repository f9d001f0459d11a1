#include <lumr/solvers/checks/peclet_warning.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/conductivity.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {

std::vector<std::string> peclet_warnings(const Model& model) {
    const Equation& equation = model.problem.equation;
    if (model.convection != Convection::central || !has_convection(equation)) return {};
    double largest = 0;
    Point where;
    for (const TileId tile : model.tessellation.tiles()) {
        const TileGrid grid = model.tessellation.grid(tile);
        for_each_band_of_centres(grid, [&](const Points& centres) {
            for (const Side side : {Side::left, Side::bottom}) {
                const auto k = sample_positive(across(side, equation.k), centres);
                const auto b = sample(is_vertical(side) ? equation.b.x : equation.b.y, centres);
                for (std::size_t p = 0; p < k.size(); ++p) {
                    const double peclet = std::abs(b[p]) * spacing_across(side, grid) / k[p];
                    if (peclet > largest) where = {centres.x[p], centres.y[p]};
                    largest = std::max(largest, peclet);
                }
            }
        });
    }
    if (largest <= 2) return {};
    return {
        fmt::format("the cell Peclet number |b| h / k reaches {:.3g} at ({:.6g}, {:.6g}), and central differences "
                    "oscillate above 2; refine there, or set solver.convection = \"fitted\"",
                    largest, where.x, where.y)};
}

}  // namespace lumr
