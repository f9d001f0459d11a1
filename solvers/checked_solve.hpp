// A solve whose verdict rests on the recomputed residual.
#pragma once

#include <lumr/core/linear_system.hpp>
#include <lumr/solvers/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// Solves the system for the load `b`, and fills in the report's reason, iterations, residual and history.
///
/// The tolerance is multiplied by `tightening`. Whenever the method stops, the residual is recomputed from the whole
/// operator. If it misses the tolerance, the method is run again on that residual, for as long as this helps or the
/// method can be strengthened. A zero pivot becomes the reason and leaves the method null, as a failed set-up does.
Array solve_checked(const LinearSystem& system, std::unique_ptr<LinearSolver>& method, std::span<const double> b,
                    const Options& options, double tightening, Report& report);

/// Throws `ConvergenceError` unless the report says that the solve converged.
void require_converged(const Report& report);

}  // namespace lumr
