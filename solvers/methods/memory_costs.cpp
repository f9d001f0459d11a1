#include <lumr/solvers/methods/memory_costs.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/tiles/local/exact_solves.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {
namespace {

template <int bytes>
double beside_krylov_vectors(const SizedProblem& sized) {
    return bytes + 1.0 * sizeof(double) * krylov_vectors(sized.options);
}

double skeleton_bytes(const SizedProblem& sized) {
    const Problem& problem = sized.problem;
    if (problem.regions.empty() && has_constant_coefficients(problem.equation, 2)) return 55;
    return has_convection(problem.equation) ? 260 : 190;
}

double multilevel_bytes(const SizedProblem& sized) {
    const double bytes = has_convection(sized.problem.equation) || sized.tessellation.finest_level() > 0 ? 135 : 100;
    return sized.tessellation.dimension() == 3 ? 1.2 * bytes : bytes;
}

double auto_bytes(const SizedProblem& sized) {
    const bool is_multilevel = prefers_multilevel(sized.tessellation, sized.problem, sized.options);
    return is_multilevel ? multilevel_bytes(sized) : skeleton_bytes(sized);
}

double gropp_keyes_bytes(const SizedProblem& sized) {
    const Options& options = sized.options;
    const double line = std::min(sized.tile_cells.x, sized.tile_cells.y);
    const double exact_factors = ExactSolves::suits_lock_step(sized.tile_cells, lanes) ? line : 3 * line;
    const double factors = options.interior == InteriorSolver::exact ? exact_factors : 10.0 * (1 + options.fill);
    return sizeof(double) * factors + 500 / line + beside_krylov_vectors<160>(sized);
}

double direct_bytes(const SizedProblem& sized) {
    // The assembled matrix alone. Its factors are counted when their order is known.
    if (sized.tessellation.dimension() != 2) return 450;
    const bool unsymmetric = has_convection(sized.problem.equation) || sized.options.scheme == Scheme::phantom;
    return (unsymmetric ? 55 : 35) * std::log2(sized.all_unknowns);
}

}  // namespace

int krylov_vectors(const Options& options) {
    return std::min(options.restart > 0 ? options.restart : usual_iterations, options.max_iterations);
}

constexpr MemoryCost auto_cost{auto_bytes};
constexpr MemoryCost multilevel_cost{multilevel_bytes};
constexpr MemoryCost amg_cost{.bytes_for_each_unknown = beside_krylov_vectors<400>, .matrix_copies = 6};
constexpr MemoryCost skeleton_cost{skeleton_bytes};
constexpr MemoryCost gropp_keyes_cost{gropp_keyes_bytes};
constexpr MemoryCost direct_cost{.bytes_for_each_unknown = direct_bytes, .matrix_copies = 2, .keeps_basis = false};
constexpr MemoryCost incomplete_factors_cost{.bytes_for_each_unknown = beside_krylov_vectors<450>, .matrix_copies = 2};
constexpr MemoryCost subdomains_cost{.bytes_for_each_unknown = beside_krylov_vectors<900>, .matrix_copies = 3};
constexpr MemoryCost custom_cost{.bytes_for_each_unknown = beside_krylov_vectors<450>, .matrix_copies = 1};

}  // namespace lumr
