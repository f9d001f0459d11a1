#include <lumr/problems/euler/continuation.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/problems/euler/cut_back.hpp>
#include <lumr/problems/euler/newton_step.hpp>

namespace lumr::euler {
namespace {

/// Far below what an explicit scheme could take, so a shorter step would cure nothing.
constexpr double hopeless_cfl = 1e-3;

/// A linear solve that misses its tolerance still gives a step if it gets this far. The Jacobian is no more exact.
constexpr double useful_linear_residual = 0.1;

/// The Jacobian of the first order can make a shock overshoot by turns to both sides. After this many steps without a
/// new low of the residual, only half of each step is taken, which ends that.
constexpr int patience = 25;

/// The residual of this rank's points, and the norm of its density part over all ranks.
struct Imbalance {
    std::vector<double> own;
    double of_mass = 0;
};

Imbalance imbalance_of(const FlowEquations& equations, const FlowPartition& partition, std::span<const Gas> gas,
                       Order order) {
    std::vector<double> own = equations.residual(gas, partition.own_points(), order);
    ExactSum squares;
    for (std::size_t k = mass; k < own.size(); k += equations.components()) squares.add(own[k] * own[k]);
    return {std::move(own), std::sqrt(squares.total(partition.communicator()))};
}

/// What rounding leaves of the free stream's imbalance where that is the solution.
double rounding_of_mass(const FlowEquations& equations) {
    double squares = 0;
    for (const ControlVolume& around : equations.dual()) {
        for (const auto& link : around.links) squares += dot(link.normal, link.normal);
    }
    constexpr double roundings = 100;
    return roundings * std::numeric_limits<double>::epsilon() * (1 + equations.stream().mach) * std::sqrt(squares);
}

void take_note_of(const Report& solve, SteadyFlow& flow) {
    flow.seconds.assemble += solve.seconds.assemble;
    flow.seconds.setup += solve.seconds.setup;
    flow.seconds.solve += solve.seconds.solve;
    std::vector<std::string> warnings = solve.warnings;
    if (!solve.converged())
        warnings.push_back("a linear solve missed its tolerance (" + std::string(name_of(solve.reason)) + ")");
    for (std::string& warning : warnings) {
        if (std::ranges::count(flow.warnings, warning) == 0) flow.warnings.push_back(std::move(warning));
    }
}

bool has_stalled(std::span<const FlowStep> steps) {
    return steps.end() - std::ranges::min_element(steps, {}, &FlowStep::residual) > patience;
}

}  // namespace

std::int64_t SteadyFlow::iterations() const {
    std::int64_t sum = 0;
    for (const FlowStep& step : steps) sum += step.iterations;
    return sum;
}

SteadyFlow steady_flow(const FlowEquations& equations, const FlowPartition& partition, const Options& linear,
                       const Continuation& continuation) {
    const ThreadScope threads(linear.threads);
    std::vector<double> state = equations.uniform_state();
    SteadyFlow flow;
    flow.gas = equations.gas_of(state);
    Imbalance imbalance = imbalance_of(equations, partition, flow.gas, continuation.order);
    const double first = imbalance.of_mass;
    const double rounding = rounding_of_mass(equations);
    if (first <= rounding) flow.residual = 0;

    double cfl = std::min(continuation.first_cfl, continuation.max_cfl);
    double damping = 1;
    while (!(imbalance.of_mass <= std::max(continuation.reduction * first, rounding))) {
        if (std::ssize(flow.steps) >= continuation.max_steps) return flow;
        auto [change, solve] = newton_step(equations, partition, flow.gas, imbalance.own, cfl, linear);
        take_note_of(solve, flow);

        Stopwatch clock;
        const bool is_solved = solve.converged() || solve.residual < useful_linear_residual;
        const double taken =
            is_solved ? step_safely(equations, state, partition.gathered(std::move(change)), damping) : 0;
        const std::vector<Gas> start = std::exchange(flow.gas, equations.gas_of(state));
        imbalance = imbalance_of(equations, partition, flow.gas, continuation.order);
        flow.residual = imbalance.of_mass / first;
        flow.steps.push_back({cfl, solve.iterations, taken, flow.residual});
        flow.seconds.assemble += clock.lap();
        if (continuation.observer) continuation.observer(flow.steps.back(), start);

        cfl = taken == damping ? std::min(2 * cfl, continuation.max_cfl) : taken > 0 ? cfl / 2 : cfl / 10;
        if (taken < damping && cfl < hopeless_cfl) {
            flow.reason = is_solved ? FlowStop::vacuum : FlowStop::linear_solver;
            return flow;
        }
        if (has_stalled(flow.steps)) damping = 0.5;
    }
    flow.reason = FlowStop::tolerance;
    return flow;
}

}  // namespace lumr::euler
