#include "heat_steps.hpp"

#include <algorithm>
#include <numbers>

#include <lumr/core/support/memory.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/solver.hpp>
#include <lumr/solvers/stepping/prediction.hpp>

#include "contenders.hpp"

namespace lumr::peers {
namespace {

using Vector = std::vector<double>;

constexpr double d = 1 - std::numbers::sqrt2 / 2;
constexpr double w = std::numbers::sqrt2 / 4;
constexpr double middle = 2 * d;

class PfmgSteps {
public:
    PfmgSteps(const GridSystem& system, const Job& job)
        : system_(system), job_(job), mass_(std::pow(system.side + 1.0, -system.dimension)) {}

    Outcome run() && {
        start_by_euler();
        use_inertia(1 / (d * step_length));
        for (int step = 1; step < job_.steps; ++step) {
            if (step == untimed_steps) figures_.seconds = 0;
            take_step(step);
        }
        figures_.seconds /= job_.steps - untimed_steps;
        return {figures_, std::move(past_[0])};
    }

private:
    void use_inertia(double inertia) {
        GridSystem shifted = system_;
        for (double& weight : shifted.weights[centre]) weight += inertia * mass_;
        inertia_ = inertia;
        solve_ = set_up_pfmg(shifted, job_.tuning, job_.tolerance);
    }

    template <class Body>
    void timed_loop(const Body& body) {
        Stopwatch clock;
        for (std::size_t p = 0; p < rate_.size(); ++p) body(p);
        figures_.seconds += clock.lap();
    }

    /// Solves u = before(p) + du/dt / inertia.
    template <class Before, class Guess>
    Vector solve_stage(const Before& before, const Guess& guess) {
        timed_loop([&](std::size_t p) {
            load_[p] = system_.load[p] + inertia_ * mass_ * before(p);
            guess_[p] = guess(p);
        });
        Answer answer = solve_(load_, guess_);
        figures_.seconds += answer.seconds;
        figures_.iterations += answer.iterations;
        return std::move(answer.x);
    }

    void start_by_euler() {
        use_inertia(4 / step_length);
        const Vector& u = past_[0];
        for (int part = 0; part < 4; ++part) {
            const auto last = [&](std::size_t p) { return u[p]; };
            remember(0.25 * (part + 1), solve_stage(last, last));
        }
        timed_loop([&](std::size_t p) { rate_[p] = inertia_ * (u[p] - past_[1][p]); });
        times_.resize(2);
    }

    void remember(double t, Vector u) {
        std::rotate(past_.begin(), past_.end() - 1, past_.end());
        past_[0] = std::move(u);
        times_.insert(times_.begin(), t);
        times_.resize(std::min(times_.size(), past_.size()));
    }

    /// Times are in steps.
    template <class Before>
    void take_stage(double t, const Before& before) {
        if (!job_.predicts) return remember(t, solve_stage(before, [&](std::size_t p) { return past_[0][p]; }));
        const auto predicted = [&, weights = stepping::prediction_weights(t, times_)](std::size_t p) {
            const auto term = [&](std::size_t k) { return weights[k] * past_[k][p]; };
            return term(0) + term(1) + term(2) + term(3) + term(4);
        };
        remember(t, solve_stage(before, predicted));
    }

    void take_step(int number) {
        take_stage(number + middle, [&](std::size_t p) { return past_[0][p] + d * step_length * rate_[p]; });
        // The trapezoid's two rates add up to this difference.
        const auto before_end = [start = past_[1].data(), at_middle = past_[0].data()](std::size_t p) {
            return start[p] + w / d * (at_middle[p] - start[p]);
        };
        take_stage(number + 1, before_end);
        timed_loop([&](std::size_t p) { rate_[p] = inertia_ * (past_[0][p] - before_end(p)); });
    }

    const GridSystem& system_;
    const Job& job_;
    double mass_;
    double inertia_ = 0;
    RepeatedSolve solve_;
    Vector rate_ = Vector(system_.size());
    Vector load_ = rate_, guess_ = rate_;
    std::vector<Vector> past_{stepping::stages_remembered, rate_};  ///< The newest first.
    std::vector<double> times_;
    Figures figures_;
};

}  // namespace

Outcome step_by_lumr(const Job& job) {
    ProblemFile file = problem_of(job.which, job.layout);
    file.problem.time = {.end = job.steps * step_length, .initial = 0.0, .step = step_length};
    file.options.tolerance = job.tolerance;
    file.options.threads = job.threads;
    Figures figures;
    Stopwatch clock;
    int steps = 0;
    file.options.on_step = [&](double /*t*/) {
        const double seconds = clock.lap();
        if (++steps > untimed_steps) figures.seconds += seconds / (job.steps - untimed_steps);
        if (steps == untimed_steps) figures.early_peak_bytes = peak_resident_bytes();
        if (steps < job.steps) figures.peak_bytes = peak_resident_bytes();
        return true;
    };
    const Solution u = Solver(file.tessellation, file.problem, file.options).solve();
    figures.iterations = u.report().iterations;
    return {figures, interior_values(u)};
}

Outcome step_by_pfmg(const GridSystem& system, const Job& job) {
    return PfmgSteps(system, job).run();
}

}  // namespace lumr::peers
