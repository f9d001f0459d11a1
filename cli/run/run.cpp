#include <lumr/cli/run/run.hpp>

#include <fmt/format.h>

#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/time_progress.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/io/reports/run_of_file.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr::cli {
namespace {

Solution solve_with_progress(const ProblemFile& file) {
    ProgressLine line(file.name);
    Options options = file.options;
    options.progress = [&](int iteration, double residual) {
        line.update(fmt::format("iteration {}, residual {:.1e}", iteration, residual));
    };
    if (const auto& time = file.problem.time) {
        options.on_step = [&, progress = TimeProgress(time->start, time->end), stopwatch = Stopwatch(),
                           seconds = 0.0](double t) mutable {
            seconds += stopwatch.lap();
            line.update(progress.after_step(t, seconds));
            return !file.options.on_step || file.options.on_step(t);
        };
    }
    try {
        return Solver(file.tessellation, file.problem, options).try_solve();
    } catch (const InputError& error) {
        // A fault of the problem as a whole has no line, but it has a file.
        const std::string_view message = error.what();
        if (message.starts_with(file.name) || message.starts_with("--")) throw;
        throw InputError(fmt::format("{}: {}", file.name, message));
    }
}

std::string_view remedy(const Report& report) {
    const StopReason reason = report.reason;
    if (report.scheme == "matrix")
        return report.method == "direct" ? "the matrix is singular, or nearly so" : "try --method direct";
    if (reason == StopReason::max_iterations) return "raise --max-iterations, or use more tiles of fewer cells";
    if (reason == StopReason::unbalanced) return "inflow and outflow disagree, for the reason above";
    if (reason == StopReason::not_finite) return "check the sizes of the coefficients";
    if (reason == StopReason::no_solution)
        return "the problem may have none; try a weaker source or another solver.initial, or follow it with [time]";
    if (reason == StopReason::blow_up)
        return "u grows without bound; check the signs and sizes of f and c, or set time.end before this";
    if (reason == StopReason::step_too_small)
        return "look for a jump or a singularity in the coefficients at this time, or raise time.tolerance";
    if (reason == StopReason::max_steps) return "raise time.max_steps or time.tolerance";
    if (reason == StopReason::interrupted) return "the output times before this are kept";
    return "check that the boundary conditions determine u, and that the grid resolves the coefficients";
}

std::string how_it_ended(const Report& report) {
    const std::string_view reason = name_of(report.reason);
    if (const auto& evolution = report.evolution)
        return fmt::format("stopped ({}) at t = {:.7g}, step {}", reason, evolution->t, evolution->steps);
    if (report.reason == StopReason::no_solution && report.newton_iterations)
        return fmt::format("did not converge ({}) by Newton iteration {}", reason, *report.newton_iterations);
    return fmt::format("did not converge ({}): the residual is {:.2e} at iteration {}", reason, report.residual,
                       report.iterations);
}

}  // namespace

double seconds_to_solve(const Report& report) {
    return report.seconds.assemble + report.seconds.setup + report.seconds.solve;
}

void print_findings(const std::string& name, const Report& report) {
    for (const auto& warning : report.warnings) print_warning(fmt::format("{}: {}", name, warning));
    if (!report.converged()) print_error(fmt::format("{} {}; {}", name, how_it_ended(report), remedy(report)));
}

Solution solve_problem(const ProblemFile& file) {
    if (file.adapt)
        print_warning(
            fmt::format("{}: solver.adapt is ignored; only `lumr solve` and `lumr study refine` adapt", file.name));
    Solution solution = solve_with_progress(file);
    print_findings(file.name, solution.report());
    return solution;
}

RunReport report_run(const ProblemFile& file, const Solution& solution, Stopwatch& stopwatch) {
    return finished(report_of(file, solution), stopwatch);
}

RunReport finished(RunReport run, Stopwatch& stopwatch) {
    run.peak_mb = max_over_ranks(world(), peak_resident_bytes()) / (1 << 20);
    Seconds& seconds = run.solve.seconds;
    seconds.output = stopwatch.lap() - seconds.assemble - seconds.setup - seconds.solve;
    return run;
}

}  // namespace lumr::cli
