#include <lumr/solvers/checks/checked_solve.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/solvers/checks/refinement.hpp>

namespace lumr {
namespace {

/// Each gains up to 13 digits, so these span the whole range of double precision.
constexpr int most_corrections = 30;

/// One solve, from the method's first run to the verdict.
class CheckedSolve {
public:
    CheckedSolve(const LinearSystem& system, LinearSolver& method, const Options& options, const Demands& demands,
                 double load)
        : system_(system),
          method_(method),
          tolerance_(options.tolerance),
          demands_(demands),
          load_(load),
          target_(tolerance_ * demands.tightening * load),
          monitor_(first_target(), options.max_iterations, load, options.progress),
          iterate_{Array(system.space().size())} {}

    Iterate run(Report& report) && {
        const StopReason stop = method_.solve(system_.load(), iterate_.x, monitor_);
        double residual = system_.residual_norm(iterate_.x);
        std::optional<StopReason> failure;
        if (!is_good(residual)) {
            failure = refine(stop, residual);
            residual = system_.residual_norm(iterate_.x);
        }
        report.residual = residual / load_;
        report.reason = failure.value_or(verdict_on(report.residual));
        report.iterations = monitor_.iterations();
        report.history = monitor_.history();
        if (const auto spectrum = monitor_.spectrum()) report.condition = spectrum->largest / spectrum->smallest;
        return std::move(iterate_);
    }

private:
    /// A method's own estimate of its residual is not to be trusted much below these bounds.
    [[nodiscard]] double first_target() const {
        return std::max(target_, std::clamp(tolerance_, 1e-14, 1e-12) * load_);
    }

    /// If the iterate meets the target but not the demands, this lowers the target.
    bool is_good(double residual) {
        if (!(residual <= target_)) return false;
        const double shortfall = demands_.shortfall ? demands_.shortfall(iterate_, residual / load_) : 0;
        if (shortfall <= 1) return true;
        target_ = residual / shortfall;
        return false;
    }

    /// After a first run that ended for the reason `stop`. Returns why no good iterate was found, if none was.
    std::optional<StopReason> refine(StopReason stop, double residual) {
        if (stop == StopReason::max_iterations) return stop;
        if (stop != StopReason::tolerance || !std::isfinite(residual)) {
            const bool stronger = method_.strengthen();
            if (!stronger && !std::isfinite(residual)) return StopReason::not_finite;
            if (stronger && !(residual < load_)) fill(iterate_.x, 0.0);  // Worse than nothing.
        }
        Refinement refinement(system_, method_, monitor_, iterate_);
        for (int count = 0; count < most_corrections; ++count) {
            const auto failure = refinement.correct(target_);
            if (is_good(refinement.residual_norm())) return std::nullopt;
            if (failure && (failure == StopReason::max_iterations || !method_.strengthen())) return failure;
        }
        return StopReason::stagnation;
    }

    /// On a good iterate, whose rounded x has this relative residual.
    [[nodiscard]] StopReason verdict_on(double residual) const {
        constexpr double singular = 1e-3;  // Rounding the matrix changes x by about as much as this residual.
        if (residual <= tolerance_) return StopReason::tolerance;
        return demands_.may_be_singular && residual >= singular ? StopReason::stagnation : StopReason::rounding_floor;
    }

    const LinearSystem& system_;
    LinearSolver& method_;
    double tolerance_;
    const Demands& demands_;
    double load_;
    double target_;
    Monitor monitor_;
    Iterate iterate_;
};

}  // namespace

Iterate solve_checked(const LinearSystem& system, std::unique_ptr<LinearSolver>& method, const Options& options,
                      const Demands& demands, Report& report) {
    const auto without_solving = [&](StopReason reason, double residual) {
        report.reason = reason;
        report.iterations = 0;
        report.residual = residual;
        report.history = {residual};
        return Iterate{system.space().zeros()};
    };
    if (!method) return without_solving(StopReason::zero_pivot, 1);
    const double load = system.space().norm(system.load());
    if (load == 0) return without_solving(StopReason::zero_load, 0);
    try {
        return CheckedSolve(system, *method, options, demands, load).run(report);
    } catch (const ZeroPivotError& error) {
        method.reset();
        report.warnings.emplace_back(error.what());
    }
    return without_solving(StopReason::zero_pivot, 1);
}

void require_converged(const Report& report) {
    if (report.converged()) return;
    std::string message = fmt::format("{} did not converge ({}): the residual is {:.2e} after {} iterations",
                                      report.method, name_of(report.reason), report.residual, report.iterations);
    if (report.evolution) {
        message = fmt::format("the time steps stopped at t = {:.6g} ({}), after {} of them", report.evolution->t,
                              name_of(report.reason), report.evolution->steps);
    } else if (report.newton_iterations) {
        message = fmt::format("Newton's method did not converge ({}): the residual is {:.2e} after {} iterations",
                              name_of(report.reason), report.residual, *report.newton_iterations);
    }
    // The caller gets no report, and a warning may well name the cause.
    for (const std::string& warning : report.warnings) message.append("; ").append(warning);
    throw ConvergenceError(message);
}

}  // namespace lumr
