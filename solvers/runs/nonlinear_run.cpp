#include <lumr/solvers/runs/nonlinear_run.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/runs/varying_report.hpp>
#include <lumr/solvers/stepping/continuation.hpp>
#include <lumr/tiles/laws/lost_laws.hpp>

namespace lumr {

Solution solve_nonlinear(stepping::ImplicitSystem& system) {
    Stopwatch clock;
    const Options& options = system.options();
    const stepping::NewtonGoal goal{.tolerance = options.tolerance, .progress = options.progress};
    stepping::Newton newton(system);
    Array u = system.states().state_of(system.model().initial());
    stepping::NewtonResult found = newton.solve(u, {}, goal);
    if (found.history.empty()) {
        throw InputError(fmt::format("{}; that is at the first guess, so give a better one as solver.initial",
                                     found.obstacle.empty() ? "the equations overflow" : found.obstacle));
    }

    int iterations = found.iterations;
    const bool has_stalled = !is_converged(found.reason);
    if (has_stalled) {
        Array followed = system.states().state_of(system.model().initial());
        stepping::NewtonResult settled = continue_to_steady_state(system, newton, followed, goal);
        iterations += settled.iterations;
        // After a failure, Newton's last iterate says more than a runaway does.
        if (is_converged(settled.reason)) u = std::move(followed);
        if (settled.history.empty()) settled.history = found.history;
        found = std::move(settled);
    }

    const Imbalance imbalance = system.evaluate(u, {});
    GridFunction on_grid = system.states().grid_function(u);
    if (is_converged(found.reason)) note_lost_laws(system.model().model(), on_grid);
    const Ending ending{.reason = found.reason,
                        .imbalance = imbalance,
                        .flows = system.states().flows(u, {}, on_grid),
                        .highest_u = imbalance.range.high,
                        .seconds = clock.lap()};
    Report report = varying_report(system, system.take_work(), on_grid, ending);
    report.newton_iterations = iterations;
    report.newton_history = std::move(found.history);
    if (has_stalled && report.converged())
        report.notes.emplace_back("Newton's method stalled, so u was followed from the first guess until it settled");
    if (!report.converged() && !found.obstacle.empty()) report.warnings.push_back("in the end, " + found.obstacle);
    if (report.reason == StopReason::no_solution) {
        if (const auto jump = system.model().jump_warning(0, imbalance.range)) report.warnings.push_back(*jump);
    }
    return {std::move(on_grid), std::move(report)};
}

}  // namespace lumr
