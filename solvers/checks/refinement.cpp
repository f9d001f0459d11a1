#include <lumr/solvers/checks/refinement.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

#include <lumr/core/parallel/exact_sum.hpp>

namespace lumr {
namespace {

/// What double precision lets one correction gain, and what the method is asked to gain in one run.
constexpr double deepest_correction = 1e-13;
constexpr double deepest_run = 1e-8;
/// Each direction in which the method is wrong takes about two steps, and each step keeps two vectors.
constexpr int most_steps = 30;
/// A correction that gains less than this is not worth repeating.
constexpr double least_gain = 1e-2;
/// After a correction this small beside x, the rounding in the old residual is no worse than a new one's would be.
constexpr double settled = 1e-7;

/// The method, as the preconditioner of an outer iteration that starts from a residual of `start`.
class MethodRuns final : public Operator {
public:
    MethodRuns(LinearSolver& method, Monitor& monitor, const Monitor& outer, double start)
        : method_(method), monitor_(monitor), outer_(outer), start_(start) {}

    /// After a failed run it gives zeros, which ends the outer iteration.
    void apply(std::span<const double> in, std::span<double> out) const override {
        if (failure_) return fill(out, 0.0);
        // A unit vector comes in. At the size of the outer residual, it continues the solve's history.
        const double size = start_ * outer_.history().back();
        Array load(in.size());
        assign(load, size, in);
        monitor_.set_target(std::clamp(outer_.target() / 2, deepest_run * size, size / 10));
        const StopReason stop = method_.solve(load, out, monitor_);
        if (stop != StopReason::tolerance) failure_ = stop;
        assign(out, 1 / size, out);
    }

    [[nodiscard]] std::optional<StopReason> failure() const { return failure_; }

private:
    LinearSolver& method_;
    Monitor& monitor_;
    const Monitor& outer_;
    double start_;
    mutable std::optional<StopReason> failure_;
};

}  // namespace

Refinement::Refinement(const LinearSystem& system, LinearSolver& method, Monitor& monitor, Iterate& iterate)
    : system_(system), method_(method), monitor_(monitor), iterate_(iterate) {
    recompute_residual();
}

void Refinement::recompute_residual() {
    residual_ = system_.residual(iterate_.x);
    if (iterate_.remainder) residual_ = residual_of(system_, residual_, *iterate_.remainder);
    norm_ = system_.space().norm(residual_);
}

std::optional<StopReason> Refinement::correct(double target) {
    const VectorSpace& space = system_.space();
    Monitor outer(std::max(target / 2, deepest_correction * norm_), most_steps, norm_);
    const MethodRuns runs(method_, monitor_, outer, norm_);
    Array correction(space.size());
    const StopReason stop = gmres(space, system_, runs, residual_, correction, outer, {.flexible = true});
    const double size = space.norm(correction);
    if (stop == StopReason::not_finite || !std::isfinite(size)) return StopReason::not_finite;

    if (!iterate_.remainder) iterate_.remainder = space.zeros();
    Array& x = iterate_.x;
    Array& remainder = *iterate_.remainder;
    for (std::size_t p = 0; p < x.size(); ++p)
        std::tie(x[p], remainder[p]) = two_sum(x[p], remainder[p] + correction[p]);
    if (size <= settled * space.norm(iterate_.x)) {
        residual_ = residual_of(system_, residual_, correction);
        norm_ = space.norm(residual_);
    } else {
        recompute_residual();
    }
    if (stop == StopReason::tolerance || outer.history().back() <= least_gain) return std::nullopt;
    return runs.failure().value_or(StopReason::stagnation);
}

}  // namespace lumr
