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
    const bool is_central = model.convection == Convection::central;
    const bool is_transient = model.laws && model.laws->is_transient;
    const bool may_ripple = has_conservative_advection(equation) && model.tessellation.finest_level() > 0;
    if (!(is_central || is_transient || may_ripple) || !has_convection(equation)) return {};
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
    const std::string finding =
        fmt::format("the cell Peclet number |b| h / k {} at {}",
                    largest * vanishing_k > 1e-50 ? "is infinite" : fmt::format("reaches {:.3g}", largest),
                    in_words(where, model.dimension(), 6));
    std::vector<std::string> warnings;
    if (is_central) {
        warnings.push_back(
            finding +
            ", and central differences oscillate above 2; refine there, or set solver.convection = \"fitted\"");
    } else if (is_transient) {
        warnings.push_back(
            finding +
            ", so the grid smears a moving front as a k of |b| h / 2 would; refine there, or for a smooth u set "
            "solver.convection = \"central\"");
    }
    if (may_ripple) {
        warnings.push_back(
            finding +
            ", and so strong a flow may ripple u where conservative advection carries it from one level to "
            "another; give the tiles along it one level");
    }
    return warnings;
}

}  // namespace lumr
