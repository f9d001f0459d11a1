// Steps in time by TR-BDF2: Bank et al., IEEE Trans. Electron Devices 32 (1985), in the form and with the estimate of
// Hosea and Shampine, Appl. Numer. Math. 20 (1996).
//
//     t            middle          t + h
//     |--trapezoid---|-----BDF2------|        of second order, L-stable, and one matrix for both stages
//
// Each stage solves u = before + du/dt / inertia for u. The trapezoid needs du/dt at t, which is unknown at the start
// and wrong after a jump in the data. There, a step is four of backward Euler's, which damp whatever a sudden change
// has excited and cost no order: Rannacher, Numer. Math. 43 (1984).
//
// Where the capacity reads u, the steps are of its integral over u, the *contents*, so that no latent heat is skipped.
#pragma once

#include <lumr/solvers/stepping/newton.hpp>
#include <lumr/solvers/stepping/prediction.hpp>

namespace lumr::stepping {

/// Every rank calls each member.
class TrBdf2 {
public:
    static constexpr int euler_steps = 4;

    /// From the model's initial value.
    TrBdf2(ImplicitSystem& system, double start);

    [[nodiscard]] double t() const { return past_.front().t; }
    [[nodiscard]] std::span<const double> u() const { return past_.front().u; }
    /// The balance, integrated over the accepted steps.
    [[nodiscard]] const Terms& totals() const { return totals_; }
    /// Over all attempts.
    [[nodiscard]] int newton_iterations() const { return newton_iterations_; }

    /// Makes the next step forget those before it.
    void restart() { known_ = 1; }
    [[nodiscard]] bool is_starting() const { return known_ == 1; }
    /// The next step's error goes with this power of its length,
    [[nodiscard]] int error_power() const { return is_starting() ? 2 : 3; }
    /// and its estimate looks at the data after these shares of it.
    [[nodiscard]] std::vector<double> watched_shares() const;

    struct Attempt {
        StopReason reason = StopReason::tolerance;  ///< Of its solves.
        double error = 0;                           ///< The estimate, at the worst point.
        features::Interval range = {};              ///< Of u at its end.
        std::string obstacle = {};                  ///< As in `NewtonResult`.
    };
    /// Tries a step, which does not count until it is accepted.
    Attempt attempt(double end, const NewtonGoal& goal);
    /// A second opinion on the last attempt's error, at the cost of a rough solve. The first counts in full the quick
    /// modes of u that a step damps, such as those which a moving source leaves at each grid point.
    [[nodiscard]] double damped_error();
    void accept();

    /// The equations at the present time, anew. Throws `InputError` if they have no value at the start.
    Imbalance evaluate();
    /// `on_grid` is the grid function of u.
    [[nodiscard]] Flows flows(const GridFunction& on_grid);

private:
    struct Sample {
        double t = 0;
        Array u;
    };
    /// du/dt, or the rate of the contents; and the terms of the balance then.
    struct Rate {
        Array values;
        Terms terms;
        /// du/dt, if the capacity reads both u and t. The contents may then be exact though u is not.
        Array of_u;
    };

    bool step_by_euler(double end);
    bool step_by_tr_bdf2(double end);
    /// Sets `to.u` from the past, and from a `newer` stage if there is one.
    void predict(Sample& to, const Sample* newer) const;
    /// With `before_` set, and the guess in `to`.
    bool solve_stage(const Sample& from, Sample& to, Rate& rate);
    /// What a stage counts its change from: u, or no contents.
    [[nodiscard]] std::span<const double> origin(const Sample& from) const;
    /// The last attempt's error in what has these rates, as a function of the entry.
    [[nodiscard]] auto error_at(Array Rate::*rates = &Rate::values) const;
    [[nodiscard]] double largest_error();

    ImplicitSystem& system_;
    Newton newton_;
    double start_;
    double data_time_;                            ///< At which the present equations take their coefficients.
    std::array<Sample, stages_remembered> past_;  ///< The newest first.
    std::size_t known_ = 1;                       ///< How many of these count.
    Sample middle_, end_;
    Rate rate_, middle_rate_, end_rate_;
    Array before_;
    Array no_contents_;
    double length_ = 0;  ///< Of the last attempt.
    double inertia_ = 1;
    double accepted_inertia_ = 1;
    NewtonGoal goal_;
    Attempt attempt_;
    Terms totals_, of_attempt_;
    int newton_iterations_ = 0;
};

}  // namespace lumr::stepping
