// What a solve did, and the figures of its solution.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <lumr/core/names.hpp>

namespace lumr {

enum class StopReason {
    tolerance,       ///< Converged: the recomputed residual meets the tolerance.
    rounding_floor,  ///< Converged: u is the rounding of a more precise vector that meets the tolerance.
    zero_load,       ///< Converged: the right-hand side is zero, and so is the solution.
    max_iterations,  ///< The iterations ran out.
    stagnation,      ///< The residual stopped falling, or rounding decides the answer.
    breakdown,       ///< The Krylov method cannot go on: the operator is singular, or not of the kind it needs.
    zero_pivot,      ///< A factorisation failed.
    not_finite,      ///< A NaN or an infinity arose.
    unbalanced,      ///< The residual is small, but inflow and outflow disagree.
    no_solution,     ///< Neither Newton's method nor continuation found one to a nonlinear problem.
    blow_up,         ///< u grows without bound in time.
    step_too_small,  ///< No time step is short enough, for another cause.
    max_steps,       ///< The time steps ran out.
    interrupted      ///< `Options::on_step` has asked to stop.
};

template <>
struct Names<StopReason> {
    static constexpr std::array all{"tolerance", "rounding-floor", "zero-load",  "max-iterations", "stagnation",
                                    "breakdown", "zero-pivot",     "not-finite", "unbalanced",     "no-solution",
                                    "blow-up",   "step-too-small", "max-steps",  "interrupted"};
};

constexpr bool is_converged(StopReason reason) {
    return reason == StopReason::tolerance || reason == StopReason::rounding_floor || reason == StopReason::zero_load;
}

/// The integral of -k du/dn over a named boundary, or what flows into a named region that holds u.
struct Outflow {
    std::string name;
    double value = 0;
};

/// The integral of the equation over the domain: sources = outflow + absorbed + stored, but for the mismatch.
struct Balance {
    double sources = 0;   ///< The integral of f.
    double outflow = 0;   ///< Through the whole boundary, and into regions that hold u.
    double absorbed = 0;  ///< The integral of b . grad u + c u.
    double stored = 0;    ///< The integral of capacity du/dt.
    [[nodiscard]] double mismatch() const { return sources - outflow - absorbed - stored; }

    /// `auto [sources, outflow, absorbed] = balance` takes the terms of a steady balance.
    template <std::size_t I>
    [[nodiscard]] double& get() {
        return std::get<I>(std::tie(sources, outflow, absorbed));
    }
    template <std::size_t I>
    [[nodiscard]] const double& get() const {
        return std::get<I>(std::tie(sources, outflow, absorbed));
    }
};

/// The figures of a transient solution at one output time.
struct Output {
    double t = 0;
    std::vector<double> probes = {};
    std::vector<Outflow> outflow = {};
    double min = 0;
    double max = 0;
    double integral = 0;
};

/// What a transient solve did.
struct Evolution {
    double t = 0;  ///< Of the solution, and of the report's other figures: the end, if the solve converged.
    std::int64_t steps = 0;
    std::int64_t rejected_steps = 0;  ///< Taken again, but shorter.
    std::int64_t set_ups = 0;         ///< Of the method: one for each new matrix.
    std::vector<std::array<double, 3>> probes = {};
    std::vector<Output> times = {};  ///< Those that were reached.
    Balance totals = {};             ///< The balance, integrated from the start.
};

/// Wall-clock time by phase. The solves after a `Solver`'s first report no set-up.
struct Seconds {
    double assemble = 0;  ///< Coefficients into stencils and loads.
    double setup = 0;
    double solve = 0;   ///< With the recomputed residual.
    double output = 0;  ///< The solution's figures; a program adds its reading and writing.
};

struct Report {
    std::string method;
    std::string scheme;
    StopReason reason = StopReason::max_iterations;
    std::int64_t unknowns = 0;  ///< Distinct grid points, boundary points included.
    int iterations = 0;
    double residual = 0;          ///< |f - A u| / |f| in the 2-norm, recomputed after the solve.
    std::vector<double> history;  ///< The Krylov method's relative residual at the start and after each iteration.

    std::optional<double> condition;  ///< Of the preconditioned operator, as CG estimates it.

    std::optional<double> error_max;       ///< At the grid points, if the exact solution is known.
    std::optional<double> error_estimate;  ///< Of the same, from `adapt`.
    double min = 0;
    double max = 0;
    double integral = 0;
    std::vector<Outflow> outflow;  ///< In the order in which the names first appear.

    std::optional<Balance> balance;  ///< With the conservative scheme.

    std::vector<std::string> notes;     ///< Choices that the problem left open, such as the mean of u.
    std::vector<std::string> warnings;  ///< What may make the answer other than the one wanted.
    Seconds seconds;
    int threads = 1;
    int ranks = 1;
    double imbalance = 1;  ///< The busiest rank's cells over the mean.
    std::string simd;
    std::string solver_used = {};  ///< What `auto` chose in the end; otherwise the method.
    /// A point in each tile that has a feature of which `warnings` says that the grid cannot do it justice.
    std::vector<std::array<double, 3>> unresolved = {};

    /// In the solves that have these, `iterations` are those of all linear solves, and `history` is of the last.
    std::optional<Evolution> evolution = {};
    std::optional<int> newton_iterations = {};
    /// Of a steady nonlinear solve: the relative residual at the start and after each iteration of Newton's last run.
    std::vector<double> newton_history = {};

    [[nodiscard]] bool converged() const { return is_converged(reason); }
};

}  // namespace lumr

template <>
struct std::tuple_size<lumr::Balance> : std::integral_constant<std::size_t, 3> {};
template <std::size_t I>
struct std::tuple_element<I, lumr::Balance> : std::type_identity<double> {};
