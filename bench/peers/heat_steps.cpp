#include "heat_steps.hpp"

#include <numbers>

#include <lumr/core/support/memory.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/solver.hpp>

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
            take_step(step > 1);
        }
        figures_.seconds /= job_.steps - untimed_steps;
        return {figures_, std::move(u_)};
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
        for (std::size_t p = 0; p < u_.size(); ++p) body(p);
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
        for (int part = 0; part < 4; ++part) {
            const auto last = [&](std::size_t p) { return u_[p]; };
            last_middle_ = std::exchange(u_, solve_stage(last, last));
        }
        timed_loop([&](std::size_t p) { rate_[p] = inertia_ * (u_[p] - last_middle_[p]); });
    }

    /// The parabola through three states, at a time. Times are in steps, from the present one.
    [[nodiscard]] auto guess_at(double t, std::array<const Vector*, 3> states, std::array<double, 3> times,
                                bool has_history) const {
        std::array weights{1.0, 0.0, 0.0};
        for (int i = 0; i < 3 && has_history && job_.predicts; ++i) {
            weights[i] = 1;
            for (int j = 0; j < 3; ++j) weights[i] *= j == i ? 1 : (t - times[j]) / (times[i] - times[j]);
        }
        return [weights, a = states[0]->data(), b = states[1]->data(), c = states[2]->data()](std::size_t p) {
            return weights[0] * a[p] + weights[1] * b[p] + weights[2] * c[p];
        };
    }

    void take_step(bool has_history) {
        const auto before_middle = [&](std::size_t p) { return u_[p] + d * step_length * rate_[p]; };
        Vector at_middle = solve_stage(
            before_middle, guess_at(middle, {&u_, &last_middle_, &last_start_}, {0, middle - 1, -1}, has_history));
        // The trapezoid's two rates add up to this difference.
        const auto before_end = [&](std::size_t p) { return u_[p] + w / d * (at_middle[p] - u_[p]); };
        Vector at_end = solve_stage(
            before_end, guess_at(1, {&at_middle, &u_, &last_middle_}, {middle, 0, middle - 1}, has_history));
        timed_loop([&](std::size_t p) { rate_[p] = inertia_ * (at_end[p] - before_end(p)); });
        last_middle_ = std::move(at_middle);
        last_start_ = std::exchange(u_, std::move(at_end));
    }

    const GridSystem& system_;
    const Job& job_;
    double mass_;
    double inertia_ = 0;
    RepeatedSolve solve_;
    Vector u_ = Vector(system_.size());
    Vector rate_ = u_, last_start_ = u_, last_middle_ = u_, load_ = u_, guess_ = u_;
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
