// The way to the steady flow: pseudo-transient continuation, as in Formaggia, Sala and Saleri (2006), section 4.5.2.
// From the free stream it takes ever longer time steps, each point its own, until they are those of Newton's method.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <lumr/core/names.hpp>
#include <lumr/problems/euler/flow_equations.hpp>
#include <lumr/problems/euler/flow_partition.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr::euler {

struct FlowStep {
    double cfl = 0;
    int iterations = 0;   ///< Of its linear solve.
    double taken = 0;     ///< The share of Newton's step: below 1 if it was cut back, and 0 if it was thrown away.
    double residual = 0;  ///< The density's after the step, over the first.
};

struct Continuation {
    Order order = Order::second;
    double reduction = 1e-6;  ///< Of the Euclidean norm of the density's residual.
    int max_steps = 500;
    double first_cfl = 10;
    double max_cfl = 1e5;
    /// Called after each step, with the gas from which it started.
    std::function<void(const FlowStep& step, std::span<const Gas> start)> observer = {};
};

enum class FlowStop {
    tolerance,      ///< Converged.
    max_steps,      ///< The steps ran out.
    linear_solver,  ///< The linear systems could not be solved, however short the time step.
    vacuum          ///< The density or the pressure keeps collapsing, however short the time step.
};

struct SteadyFlow {
    std::vector<Gas> gas;  ///< At every point, on every rank. If not converged, the last iterate.
    FlowStop reason = FlowStop::max_steps;
    double residual = 1;  ///< The density's, over the first; 0 if the free stream is the solution.
    std::vector<FlowStep> steps;
    Seconds seconds;
    std::vector<std::string> warnings;  ///< Of the linear solves, each once.

    [[nodiscard]] bool converged() const { return reason == FlowStop::tolerance; }
    [[nodiscard]] std::int64_t iterations() const;
};

/// `linear` chooses the solver of each step. All ranks of the partition call this, and get the same result.
SteadyFlow steady_flow(const FlowEquations& equations, const FlowPartition& partition, const Options& linear,
                       const Continuation& continuation = {});

}  // namespace lumr::euler

template <>
struct lumr::Names<lumr::euler::FlowStop> {
    static constexpr std::array all{"tolerance", "max-steps", "linear-solver", "vacuum"};
};
