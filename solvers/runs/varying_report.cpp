#include <lumr/solvers/runs/varying_report.hpp>

#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/runs/run_report.hpp>
#include <lumr/solvers/stepping/newton.hpp>
#include <lumr/tiles/laws/dependence.hpp>
#include <lumr/tiles/laws/inflows.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {

Report varying_report(const stepping::ImplicitSystem& system, const stepping::Work& work, const GridFunction& u,
                      const Ending& ending) {
    Stopwatch clock;
    const VaryingModel& varying = system.model();
    const Model& model = varying.model();
    const Problem now = at_time(varying.whole(), ending.t);
    Report report = blank_report(model, system.scheme(), system.options());
    // The first of these looks for thin regions, which the second must not call missing.
    for (const auto& warnings : {warnings_before_solving(model, system.scheme(), system.options()), varying.warnings(),
                                 celsius_warnings(now, model.tessellation, ending.highest_u)}) {
        for (const std::string& warning : warnings) {
            if (std::ranges::count(report.warnings, warning) == 0) report.warnings.push_back(warning);
        }
    }
    report_unresolved(model, report);

    report.reason = ending.reason;
    report.residual = stepping::relative_residual(ending.imbalance);
    report.iterations = work.iterations;
    report.history = work.history.empty() ? std::vector{report.residual} : work.history;
    report.solver_used = system.solver_used();
    report.imbalance = system.scheme().imbalance();
    report_figures(model, summarise(u), ending.flows, report);
    report_doubts(model.problem, u, report);
    if (now.exact) report.error_max = max_error(u, *now.exact, system.scheme().interpolated_sides());
    report.seconds = work.seconds;
    report.seconds.solve = std::max(0.0, ending.seconds - work.seconds.assemble - work.seconds.setup);
    report.seconds.output = clock.lap();
    return report;
}

}  // namespace lumr
