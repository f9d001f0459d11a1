#include <lumr/solvers/stepping/continuation.hpp>

namespace lumr::stepping {
namespace {

constexpr int most_pseudo_steps = 400;
/// If the steps or u change by this factor, u is running away.
constexpr double runaway = 1e10;
/// A pseudo-step need not be exact, and should be easy.
const NewtonGoal rough_step{.tolerance = 1e-3, .max_iterations = 6, .max_halvings = 2};

/// What u may plausibly change by.
double reach_of(const features::Interval& range) {
    return range.largest() > 0 ? std::max(range.width(), range.largest() / 10) : 1;
}

}  // namespace

NewtonResult continue_to_steady_state(ImplicitSystem& system, Newton& newton, Array& u, const NewtonGoal& goal) {
    system.states().impose(u);
    const Imbalance first = system.evaluate(u, {});
    const double reach = reach_of(first.range);
    // The first step would move u by about a tenth of its reach.
    double inertia = first.norm / (system.scheme().space().norm(system.states().masses()) * reach / 10);
    double least_inertia = inertia;
    double worth_a_steady_run = first.norm / 10;

    NewtonResult last;
    int iterations = 0;
    const auto solves = [&](const Stage& stage, const NewtonGoal& aim) {
        Array next = u;
        last = newton.solve(next, stage, aim);
        iterations += last.iterations;
        if (is_converged(last.reason)) u = std::move(next);
        return is_converged(last.reason);
    };
    for (int step = 0; step < most_pseudo_steps && inertia < runaway * least_inertia; ++step) {
        if (!solves({.inertia = inertia, .before = u}, rough_step)) {
            inertia *= 4;
            continue;
        }
        if (last.imbalance.range.largest() > runaway * runaway * reach) break;
        inertia /= last.iterations <= 3 ? 4 : 1.5;
        least_inertia = std::min(least_inertia, inertia);
        const Imbalance steady = system.evaluate(u, {});
        if (goal.progress) goal.progress(iterations, relative_residual(steady));
        if (steady.norm > worth_a_steady_run) continue;
        if (solves({}, goal)) {
            last.iterations = iterations;
            return last;
        }
        worth_a_steady_run = steady.norm / 10;
    }
    return {.reason = last.reason == StopReason::max_iterations ? last.reason : StopReason::no_solution,
            .iterations = iterations,
            .obstacle = last.obstacle};
}

}  // namespace lumr::stepping
