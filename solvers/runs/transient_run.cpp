#include <lumr/solvers/runs/transient_run.hpp>

#include <fmt/format.h>
#include <numeric>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/runs/run_report.hpp>
#include <lumr/solvers/runs/varying_report.hpp>
#include <lumr/solvers/stepping/data_watch.hpp>
#include <lumr/solvers/stepping/instants.hpp>
#include <lumr/solvers/stepping/step_control.hpp>
#include <lumr/tiles/laws/lost_laws.hpp>

namespace lumr {
namespace {

using stepping::StepControl;
using stepping::TrBdf2;

/// Beyond it, the squares in a norm would soon overflow.
constexpr double boundless = 1e100;

/// Without an exact solution that serves for comparison only, since that must not steer the steps.
Problem data_of(Problem problem, const Model& model) {
    if (problem.exact && !model.boundary.has_entry_in_force(0)) problem.exact.reset();
    return problem;
}

class TransientRun {
public:
    TransientRun(stepping::ImplicitSystem& system, const Problem& problem)
        : system_(system),
          options_(system.options()),
          time_(problem.time.value()),
          steps_(system, time_.start),
          control_(time_, steps_.evaluate().range),
          watch_(model().tessellation, data_of(problem, model()), control_.range(),
                 static_cast<double>(options_.feature_samples), StepControl::local_tolerance(time_) / 100) {
        evolution_.probes = time_.probes;
        if (time_.outputs.empty() || time_.outputs.back() < time_.end) time_.outputs.push_back(time_.end);
    }

    Solution run() && {
        const StopReason reason = follow();
        GridFunction u = system_.states().grid_function(steps_.u());
        const Ending ending{.reason = reason,
                            .t = steps_.t(),
                            .imbalance = steps_.evaluate(),
                            .flows = steps_.flows(u),
                            .highest_u = control_.range().high,
                            .seconds = clock_.lap() - output_seconds_};
        const stepping::Work work = system_.take_work();
        Report report = varying_report(system_, work, u, ending);
        report.seconds.output += output_seconds_;
        const Terms& totals = steps_.totals();
        evolution_.t = steps_.t();
        evolution_.set_ups = work.set_ups;
        evolution_.totals = {totals.sources, totals.outflow, totals.absorbed, totals.stored};
        report.evolution = std::move(evolution_);
        if (system_.model().is_nonlinear()) report.newton_iterations = steps_.newton_iterations();
        add_warnings(report);
        return {std::move(u), std::move(report)};
    }

private:
    [[nodiscard]] const Model& model() const { return system_.model().model(); }

    StopReason follow() {
        const double asked_for = time_.step ? std::ceil((time_.end - time_.start) / *time_.step) : 0;
        const double most_steps = static_cast<double>(time_.max_steps) + asked_for;
        for (const double stop : time_.outputs) {
            while (!has_reached(stop)) {
                if (evolution_.steps > 0 && !may_go_on()) return StopReason::interrupted;
                if (static_cast<double>(evolution_.steps) >= most_steps) return StopReason::max_steps;
                if (const std::optional<StopReason> failure = step_towards(stop)) return *failure;
            }
            take_output(stop);
        }
        static_cast<void>(may_go_on());  // The last step is told of too, though nothing is left to stop.
        return StopReason::tolerance;
    }

    [[nodiscard]] bool has_reached(double stop) const {
        return stop - steps_.t() <= 4 * stepping::instant(stop, time_.start);
    }

    [[nodiscard]] bool may_go_on() const {
        bool wants_to = true;
        collectively(options_.communicator, [&] { wants_to = !options_.on_step || options_.on_step(steps_.t()); });
        return sum_over_ranks(options_.communicator, wants_to ? 0 : 1) == 0;
    }

    /// Takes one step, however many attempts that needs. Returns the reason if there is none to be had.
    std::optional<StopReason> step_towards(double stop) {
        const double t = steps_.t();
        while (true) {
            const double end = next_end(stop);
            control_.expect_noise(watch_.has_moving_edge(std::midpoint(t, end)));
            const TrBdf2::Attempt attempt = steps_.attempt(end, newton_goal());
            const bool is_good = control_.approves(steps_, end, attempt);
            if (!attempt.obstacle.empty() && !is_converged(attempt.reason)) obstacle_ = attempt.obstacle;
            if (is_good) return accept(end, attempt, false);
            if (attempt.reason == StopReason::max_iterations && !system_.model().is_nonlinear()) return attempt.reason;
            if (control_.is_shortest(t, end)) {
                if (control_.sees_blow_up()) return StopReason::blow_up;
                if (!is_converged(attempt.reason)) return StopReason::step_too_small;
                return accept(end, attempt, true);  // What happens within the rounding of t is a jump.
            }
            ++evolution_.rejected_steps;
            if (!is_converged(attempt.reason) && is_stuck_at_jump()) return StopReason::step_too_small;
        }
    }

    /// Counts a failure of Newton's method. Where a law's jump drives u back from both sides, they never end, and the
    /// steps crawl on at a pace that would spend them all.
    bool is_stuck_at_jump() {
        constexpr int patience = 200;
        if (++failures_ % patience != 0) return false;
        const double gained = steps_.t() - std::exchange(time_at_last_check_, steps_.t());
        const double failures_to_come = patience * (time_.end - steps_.t()) / gained;
        return failures_to_come > static_cast<double>(time_.max_steps) && jump_warning();
    }

    [[nodiscard]] std::optional<std::string> jump_warning() const {
        return system_.model().jump_warning(steps_.t(), control_.range());
    }

    /// Where k and the capacity are both 0, nothing but `vanishing_k` stands against a source.
    [[nodiscard]] bool has_source_in_void() const {
        const double tiny = std::sqrt(vanishing_k);
        return system_.scheme().row_scales().weakest < tiny && control_.range().largest() > 1 / tiny;
    }

    /// No step crosses a jump in the data; and unless its length is fixed, none hides a pulse.
    double next_end(double stop) {
        const double t = steps_.t();
        while (true) {
            double end = control_.next_end(t, stop);
            end = watch_.first_jump(t, end).value_or(end);
            if (control_.is_shortest(t, end)) return end;
            if (time_.step) look_for_missed_pulse(end);
            if (time_.step || !watch_.hidden_pulse(t, end, steps_.watched_shares())) return end;
            control_.halve(t, end);
        }
    }

    void look_for_missed_pulse(double end) {
        if (missed_pulse_) return;
        const double t = steps_.t();
        const auto pulse = steps_.is_starting() ? watch_.pulse_in_first_step(t, end, 1.0 / TrBdf2::euler_steps)
                                                : watch_.hidden_pulse(t, end, steps_.watched_shares());
        if (pulse) missed_pulse_ = {*pulse, t};
    }

    [[nodiscard]] stepping::NewtonGoal newton_goal() const {
        constexpr double share_of_error = 1e-2;
        constexpr double last_digits = 1e-14;
        const double needed = std::max(share_of_error * StepControl::local_tolerance(time_), last_digits);
        // A step that is hard for Newton's method is cheaper in parts.
        return {.tolerance = time_.step ? options_.tolerance : std::min(options_.tolerance, needed),
                .known_range = control_.range().width(),
                .max_iterations = time_.step ? 50 : 15,
                .max_halvings = time_.step ? 12 : 5,
                // An adaptive step's error is estimated from small differences, which must not be the solver's.
                .least_reduction = time_.step ? 0.5 : 1e-2,
                .conserves = true};
    }

    std::optional<StopReason> accept(double end, const TrBdf2::Attempt& attempt, bool is_jump) {
        control_.record(steps_.t(), end, attempt);
        // Later steps heal what the first makes of a sudden change.
        if (!steps_.is_starting()) worst_error_ = std::max(worst_error_, attempt.error);
        steps_.accept();
        ++evolution_.steps;
        watch_.set_range(control_.range());
        if (is_jump || watch_.jumps_at(end)) {
            steps_.restart();
            control_.restart(end);
        }
        if (attempt.range.largest() > boundless || has_source_in_void()) return StopReason::blow_up;
        if (has_cut_laws(model())) note_lost_laws(model(), system_.states().grid_function(steps_.u()));
        return std::nullopt;
    }

    void take_output(double t) {
        Stopwatch clock;
        const GridFunction u = system_.states().grid_function(steps_.u());
        const Summary summary = summarise(u);
        Output output{.t = t,
                      .outflow = named_outflows(model(), steps_.flows(u)),
                      .min = summary.min,
                      .max = summary.max,
                      .integral = summary.integral};
        for (const Position& probe : time_.probes) output.probes.push_back(u.at(probe));
        evolution_.times.push_back(std::move(output));
        if (options_.on_output) options_.on_output(t, u);
        output_seconds_ += clock.lap();
    }

    void add_warnings(Report& report) const {
        std::vector<std::string>& warnings = report.warnings;
        if (report.reason == StopReason::step_too_small && !obstacle_.empty())
            warnings.push_back(fmt::format("just after t = {:.6g}, {}", steps_.t(), obstacle_));
        if (report.reason == StopReason::step_too_small || report.reason == StopReason::max_steps) {
            if (const auto jump = jump_warning()) warnings.push_back(*jump);
        }
        if (has_source_in_void())
            warnings.emplace_back("k and the capacity are both 0 where there is a source; make one of them positive");
        if (missed_pulse_) {
            warnings.push_back(
                fmt::format("{} changes faster than the fixed step can follow, first near t = {:.6g}; leave time.step "
                            "out, and the steps adapt",
                            missed_pulse_->first, missed_pulse_->second));
        }
        constexpr double coarse = 0.05;
        if (const double share = worst_error_ / control_.range().width();
            time_.step && share > coarse && std::isfinite(share)) {
            warnings.push_back(
                fmt::format("a step of {:.6g} errs by about {:.0f} % of the range of u; shorten time.step, or leave it "
                            "out, and the steps adapt",
                            *time_.step, 100 * share));
        }
    }

    Stopwatch clock_;
    stepping::ImplicitSystem& system_;
    const Options& options_;
    Time time_;
    TrBdf2 steps_;
    StepControl control_;
    stepping::DataWatch watch_;
    Evolution evolution_;
    double output_seconds_ = 0;
    double worst_error_ = 0;
    std::int64_t failures_ = 0;  ///< Of Newton's method.
    double time_at_last_check_ = time_.start;
    std::string obstacle_;
    std::optional<std::pair<std::string, double>> missed_pulse_;  ///< Its coefficient's label, and its time.
};

}  // namespace

Solution follow_in_time(stepping::ImplicitSystem& system, const Problem& problem) {
    return TransientRun(system, problem).run();
}

}  // namespace lumr
