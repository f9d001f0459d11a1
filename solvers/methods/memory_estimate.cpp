#include <lumr/solvers/methods/memory_estimate.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/core/parallel/blas_turn.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/memory_of_ranks.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/tiles/local/exact_solves.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {
namespace {

constexpr double number = sizeof(double);
constexpr int usual_iterations = 50;

int krylov_vectors(const Options& options) {
    return std::min(options.restart > 0 ? options.restart : usual_iterations, options.max_iterations);
}

/// The measured peak for each unknown of a tile, where the whole problem has `total`.
double bytes_for_each(Counts cells, double total, const Problem& problem, const Options& options) {
    const double krylov = number * krylov_vectors(options);
    if (options.method == Method::gropp_keyes) {
        const double line = std::min(cells.x, cells.y);
        const double factors = options.interior != InteriorSolver::exact    ? 10.0 * (1 + options.fill)
                               : ExactSolves::suits_lock_step(cells, lanes) ? line
                                                                            : 3 * line;
        return number * (20 + factors) + 500 / line + krylov;
    }
    const bool unsymmetric = has_convection(problem.equation);
    if (options.method == Method::direct)
        return (unsymmetric || options.scheme == Scheme::phantom ? 55 : 35) * std::log2(total);
    if (options.method != Method::automatic || options.preconditioner)
        return (options.method >= Method::schwarz ? 900 : 450) + krylov;
    const bool constant = problem.regions.empty() && has_constant_coefficients(problem.equation);
    return constant ? 55 : unsymmetric ? 260 : 190;
}

}  // namespace

void require_memory_for(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    std::array<double, Tessellation::max_level + 1> unknowns{};
    for (const int level : tessellation.levels()) {
        if (level != Tessellation::absent) unknowns[level] += 1;
    }
    const Counts cells = tessellation.cells();
    double total = 0;
    for (int level = 0; level <= tessellation.finest_level(); ++level)
        total += unknowns[level] *= std::ldexp(1.0 * cells.x * cells.y, 2 * level);
    double bytes = 0;
    for (int level = 0; level <= tessellation.finest_level(); ++level) {
        bytes += unknowns[level] * bytes_for_each({cells.x << level, cells.y << level}, total, problem, options);
    }
    require_memory_on(options.communicator, bytes,
                      fmt::format("method {} on {:.3g} unknowns", name_of(options.method), total),
                      "use fewer tiles, cells or levels");
    // The coarse solve calls BLAS between messages, where a rank cannot stop alone, so its buffer is mapped now.
    if (options.communicator.size() > 1) collectively(options.communicator, [] { const BlasTurn turn; });
}

void require_memory_for(const SparseMatrix& matrix, const Options& options) {
    constexpr double entry = number + sizeof(int);
    constexpr double working_vectors = 8;
    // The matrix and its factors; the other methods cut the subdomains' matrices from it as well.
    const double copies = options.preconditioner ? 1 : options.method >= Method::schwarz ? 3 : 2;
    const double basis = options.method == Method::direct ? 0 : std::min(krylov_vectors(options), usual_iterations);
    require_memory(
        copies * entry * static_cast<double>(matrix.entry_count()) + number * (working_vectors + basis) * matrix.rows(),
        fmt::format("method {} on a matrix of {} rows", name_of(options.method), matrix.rows()),
        basis > 0 ? "use a shorter `restart`, or allow it more memory" : "allow it more memory");
}

}  // namespace lumr
