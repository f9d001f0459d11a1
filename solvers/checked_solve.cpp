#include <lumr/solvers/checked_solve.hpp>

#include <fmt/format.h>
#include <limits>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// The residual that rounding x alone would leave: a few units in the last place of each row's largest term.
double rounding_floor(const LinearSystem& system, std::span<const double> x) {
    Array terms = system.diagonal();
    for (std::size_t p = 0; p < terms.size(); ++p) terms[p] *= x[p];
    return 4 * std::numeric_limits<double>::epsilon() * system.space().norm(terms);
}

Array solve_and_correct(const LinearSystem& system, LinearSolver& method, std::span<const double> b,
                        const Options& options, double tightening, Report& report) {
    const VectorSpace& space = system.space();
    const double load = space.norm(b);
    if (load == 0) {
        report.reason = StopReason::zero_load;
        report.iterations = 0;
        report.residual = 0;
        report.history = {0.0};
        return space.zeros();
    }
    const double target = options.tolerance * tightening * load;
    Monitor monitor(target, options.max_iterations, load, options.progress);
    Array x(space.size());
    StopReason stop = method.solve(b, x, monitor);
    for (double before = load;;) {
        const double now = system.residual_norm(b, x);
        report.residual = now / load;
        const auto verdict = [&]() -> std::optional<StopReason> {
            if (!std::isfinite(now)) return StopReason::not_finite;
            if (now <= target) return StopReason::tolerance;
            // A singular system, too, leaves a residual that is small beside its huge x. That is no convergence.
            // And where a few rows set the floor, the others may need a second pass.
            const bool may_rest = now < 1e-3 * load && (tightening == 1 || before < load);
            if (may_rest && now <= rounding_floor(system, x)) return StopReason::rounding_floor;
            if (stop != StopReason::tolerance) return stop;
            if (now > before / 2) return StopReason::stagnation;
            return monitor.check(now);
        }();
        if (verdict && (is_converged(*verdict) || verdict == StopReason::max_iterations || !method.strengthen())) {
            report.reason = *verdict;
            break;
        }
        if (!(now < load)) fill(x, 0.0);  // Worse than nothing: start afresh.
        before = std::fmin(now, load);
        Array correction(space.size());
        monitor.set_target(target / 2);
        stop = method.solve(residual_of(system, b, x), correction, monitor);
        update(x, 1, 1, correction);
    }
    report.iterations = monitor.iterations();
    report.history = monitor.history();
    if (const auto spectrum = monitor.spectrum()) report.condition = spectrum->largest / spectrum->smallest;
    return x;
}

}  // namespace

Array solve_checked(const LinearSystem& system, std::unique_ptr<LinearSolver>& method, std::span<const double> b,
                    const Options& options, double tightening, Report& report) {
    try {
        if (method) return solve_and_correct(system, *method, b, options, tightening, report);
    } catch (const ZeroPivotError& error) {
        method.reset();
        report.warnings.emplace_back(error.what());
    }
    report.reason = StopReason::zero_pivot;
    report.residual = 1;
    report.history = {1.0};
    return system.space().zeros();
}

void require_converged(const Report& report) {
    if (report.converged()) return;
    std::string message = fmt::format("{} did not converge ({}): the residual is {:.2e} after {} iterations",
                                      report.method, name_of(report.reason), report.residual, report.iterations);
    // The caller gets no report, and a warning may well name the cause.
    for (const std::string& warning : report.warnings) message.append("; ").append(warning);
    throw ConvergenceError(message);
}

}  // namespace lumr
