#include <lumr/solvers/memory_estimate.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/core/collectives.hpp>
#include <lumr/core/memory.hpp>
#include <lumr/tiles/equation_kind.hpp>
#include <lumr/tiles/exact_solves.hpp>

namespace lumr {
namespace {

constexpr double number = sizeof(double);

/// The measured peak for each unknown of a tile, where the whole problem has `total`.
double bytes_for_each(Counts cells, double total, const Problem& problem, const Options& options) {
    const double krylov = number * std::min(options.restart > 0 ? options.restart : 50, options.max_iterations);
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
    collectively(options.communicator, [&] {
        require_memory(bytes / options.communicator.size(),
                       fmt::format("method {} on {:.3g} unknowns", name_of(options.method), total),
                       "use fewer tiles, cells or levels");
    });
}

}  // namespace lumr
