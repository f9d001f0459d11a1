// The equations of a time step or of a nonlinear problem, and the method that solves for their corrections.
#pragma once

#include <memory>

#include <lumr/interface/states.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/tiles/laws/varying_model.hpp>

namespace lumr::stepping {

/// What the linear solves have cost so far.
struct Work {
    int iterations = 0;
    std::int64_t set_ups = 0;
    std::vector<double> history = {};  ///< Of the last solve.
    Seconds seconds = {};              ///< Of assembly and set-up.
};

/// It assembles only what has changed, and sets the method up only when a new matrix is to be solved with. The
/// connections of the grid are made once. Every rank calls each member.
class ImplicitSystem {
public:
    /// Takes completed options. Throws `InputError`.
    ImplicitSystem(const Tessellation& tessellation, const Problem& problem, Options options);

    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] const VaryingModel& model() const { return model_; }
    [[nodiscard]] const Discretisation& scheme() const { return *discretised_.system; }
    [[nodiscard]] States& states() { return *discretised_.system->states(); }
    [[nodiscard]] std::string_view solver_used() const;
    /// Since it was last taken.
    [[nodiscard]] Work take_work() { return std::exchange(work_, {}); }

    /// As `VaryingModel` has them.
    void move_to(double t, double step_start);
    bool scan_capacity(const features::Interval& range) { return model_.scan_capacity(range); }

    /// Linearises the equations at u, and finds their residual. Throws `InputError` if a coefficient has no value
    /// there.
    Imbalance evaluate(std::span<const double> u, const Stage& stage);
    /// The same without assembling anything anew.
    Imbalance weigh(std::span<const double> u, const Stage& stage) { return states().imbalance(u, stage, residual_); }

    /// The caller of a `quick` solve must judge it by the next residual. A `checked` one is refined, and passed on to
    /// a stronger method, until it is good.
    enum class Care { quick, checked };
    /// Finds Newton's correction at the u and the stage that were evaluated last, with the residual of norm `norm`. Its
    /// own residual is at most `reduction` times that.
    StopReason find_correction(std::span<const double> u, const Stage& stage, double norm, double reduction, Care care,
                               Array& correction);

private:
    void set_up();
    StopReason solve_quickly(double norm, double reduction, Array& correction);
    StopReason solve_with_checks(double reduction, Array& correction);

    Options options_;
    VaryingModel model_;
    Discretised discretised_;
    std::unique_ptr<LinearSolver> method_;  ///< Null until this matrix is solved with, and after a zero pivot.
    std::optional<double> inertia_;         ///< Of the matrix; none while that is out of date.
    bool is_load_stale_ = true;
    Array residual_;
    Work work_;
};

}  // namespace lumr::stepping
