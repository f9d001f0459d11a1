#include <lumr/solvers/checks/peclet_warning.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {

std::vector<std::string> peclet_warnings(const Model& model) {
    const Equation& equation = model.problem.equation;
    if (model.convection != Convection::central || !has_convection(equation)) return {};
    double largest = 0;
    Position where{};
    for (const Index& tile : model.tessellation.places()) {
        const UniformGrid grid = model.tessellation.grid_at(tile);
        for_each_band_of_centres(grid, [&](const Points& centres) {
            for (int axis = 0; axis < grid.dimension; ++axis) {
                const auto k = sample_positive(equation.k[axis], centres);
                const auto b = sample(equation.b[axis], centres);
                for (std::size_t p = 0; p < k.size(); ++p) {
                    const double peclet = std::abs(b[p]) * grid.spacing(axis) / k[p];
                    if (peclet > largest) where = centres[p];
                    largest = std::max(largest, peclet);
                }
            }
        });
    }
    if (largest <= 2) return {};
    return {
        fmt::format("the cell Peclet number |b| h / k reaches {:.3g} at {}, and central differences "
                    "oscillate above 2; refine there, or set solver.convection = \"fitted\"",
                    largest, in_words(where, model.dimension(), 6))};
}

}  // namespace lumr
