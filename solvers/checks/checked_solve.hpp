// A solve whose verdict rests on the recomputed residual.
#pragma once

#include <functional>
#include <memory>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// What an answer must meet beyond the tolerance. That is relative to the whole right-hand side, which a few large
/// rows can swell until it says nothing about the others.
struct Demands {
    double tightening = 1;  ///< A factor on the tolerance.
    /// Whether the matrix may be singular but for the rounding of its entries. Then a huge x solves it, and means
    /// nothing.
    bool may_be_singular = true;
    /// Judges an iterate that has met all demands so far, with this relative residual. Returns the factor by which that
    /// must still fall; at most 1 if the iterate is good.
    std::function<double(const Iterate& iterate, double residual)> shortfall = {};
};

/// Solves the system, and fills in the report's reason, iterations, residual and history.
///
/// Whenever the method stops, the residual is recomputed from the whole operator. While it falls short, the iterate is
/// refined, for as long as this helps or the method can be strengthened. A zero pivot becomes the reason and leaves
/// the method null, as a failed set-up does.
Iterate solve_checked(const LinearSystem& system, std::unique_ptr<LinearSolver>& method, const Options& options,
                      const Demands& demands, Report& report);

/// Throws `ConvergenceError` unless the report says that the solve converged.
void require_converged(const Report& report);

}  // namespace lumr
