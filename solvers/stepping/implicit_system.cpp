#include <lumr/solvers/stepping/implicit_system.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>

namespace lumr::stepping {
namespace {

/// A scheme's matrix, with a residual for its right-hand side.
class CorrectionSystem final : public LinearSystem {
public:
    CorrectionSystem(const Discretisation& scheme, std::span<const double> residual)
        : scheme_(scheme), residual_(residual) {}

    void apply(std::span<const double> in, std::span<double> out) const override { scheme_.apply(in, out); }
    [[nodiscard]] const VectorSpace& space() const override { return scheme_.space(); }
    [[nodiscard]] std::span<const double> load() const override { return residual_; }

private:
    const Discretisation& scheme_;
    std::span<const double> residual_;
};

}  // namespace

ImplicitSystem::ImplicitSystem(const Tessellation& tessellation, const Problem& problem, Options options)
    : options_(std::move(options)),
      model_(tessellation, problem, options_.initial, *options_.convection, options_.communicator,
             {static_cast<double>(options_.feature_samples), true}) {
    const MethodRow& method = method_row(options_);
    if (method.needs_symmetry && !model_.model().is_symmetric()) {
        throw InputError(fmt::format(
            "method {} needs a symmetric matrix, and b or a k that depends on u makes none; use method auto",
            method.name));
    }
    Stopwatch clock;
    discretised_ = method.on_boxes.discretise(model_.model(), options_);
    states().read_given_values();
    collectively(options_.communicator, [&] { residual_ = scheme().space().zeros(); });
    work_.seconds.assemble = clock.lap();
}

std::string_view ImplicitSystem::solver_used() const {
    return discretised_.solver_used.empty() ? method_row(options_).name : discretised_.solver_used;
}

void ImplicitSystem::move_to(double t, double step_start) {
    Stopwatch clock;
    if (!model_.move_to(t, step_start)) return;
    is_load_stale_ = true;
    if (model_.matrix_reads_t()) inertia_.reset();
    states().read_given_values();
    work_.seconds.assemble += clock.lap();
}

Imbalance ImplicitSystem::evaluate(std::span<const double> u, const Stage& stage) {
    Stopwatch clock;
    if (model_.is_nonlinear() || inertia_ != stage.inertia) {
        method_.reset();
        inertia_.reset();
        states().assemble(u, stage, States::Parts::all);
        inertia_ = stage.inertia;
    } else if (is_load_stale_) {
        states().assemble(u, stage, States::Parts::load);
    }
    is_load_stale_ = false;
    work_.seconds.assemble += clock.lap();
    return weigh(u, stage);
}

void ImplicitSystem::set_up() {
    Stopwatch clock;
    ++work_.set_ups;
    try {
        method_ = discretised_.set_up_method();
    } catch (const ZeroPivotError&) {
        method_.reset();  // The solve names this as its reason.
    }
    work_.seconds.setup += clock.lap();
}

StopReason ImplicitSystem::solve_quickly(double norm, double reduction, Array& correction) {
    Monitor monitor(reduction * norm, options_.max_iterations, norm);
    StopReason reason = StopReason::zero_pivot;
    try {
        reason = method_->solve(residual_, correction, monitor);
    } catch (const ZeroPivotError&) {
        method_.reset();
    }
    work_.iterations += monitor.iterations();
    work_.history = monitor.history();
    return reason;
}

StopReason ImplicitSystem::solve_with_checks(double reduction, Array& correction) {
    const Options goal{.tolerance = reduction, .max_iterations = options_.max_iterations};
    const Demands demands{.may_be_singular = !scheme().row_scales().definite};
    Report report;
    correction = solve_checked(CorrectionSystem(scheme(), residual_), method_, goal, demands, report).x;
    work_.iterations += report.iterations;
    work_.history = std::move(report.history);
    constexpr double still_useful = 1e-2;
    return report.reason == StopReason::stagnation && report.residual < still_useful ? StopReason::rounding_floor
                                                                                     : report.reason;
}

StopReason ImplicitSystem::find_correction(std::span<const double> u, const Stage& stage, double norm, double reduction,
                                           Care care, Array& correction) {
    const double strongest = scheme().row_scales().strongest;
    if (!std::isfinite(strongest)) return StopReason::not_finite;
    if (strongest == 0) return StopReason::zero_pivot;
    if (!method_) set_up();
    if (care == Care::quick && method_) {
        const StopReason reason = solve_quickly(norm, reduction, correction);
        if (reason == StopReason::tolerance || reason == StopReason::max_iterations) return reason;
    }
    const StopReason reason = solve_with_checks(reduction, correction);
    const auto change_over = discretised_.change_over;
    if (is_converged(reason) || reason == StopReason::max_iterations || change_over == nullptr) return reason;

    // The next method has a scheme of its own, with the same vectors.
    method_.reset();
    discretised_ = {};
    discretised_ = change_over(model_.model(), options_);
    states().read_given_values();
    inertia_.reset();
    return find_correction(u, stage, evaluate(u, stage).norm, reduction, Care::checked, correction);
}

}  // namespace lumr::stepping
