// Adaptive refinement: solve, estimate the error, raise tiles and insert tile lines where it arises, and repeat. The
// exact solution plays no part. Every rank makes the same call and takes the same steps.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <lumr/solvers/adapt_goal.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/solution.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

enum class AdaptStop {
    target,         ///< The estimate meets the goal, and no feature is unresolved.
    max_unknowns,   ///< The next map would have too many unknowns.
    max_level,      ///< The tiles that cause the error may be neither raised nor split.
    max_steps,      ///< The steps ran out.
    memory,         ///< A solve could not have the memory that it needs.
    not_converged,  ///< A solve did not converge.
    singular        ///< u is infinite at a point source.
};

template <>
struct Names<AdaptStop> {
    static constexpr std::array all{"target", "max-unknowns",  "max-level", "max-steps",
                                    "memory", "not-converged", "singular"};
};

/// One map that was solved.
struct AdaptStep {
    std::int64_t unknowns = 0;
    int finest_level = 0;
    std::optional<double> estimate = {};  ///< Of the largest error; none if a solve that it needs failed.
};

struct Adaptation {
    Solution solution;             ///< On the last map. Its report's seconds are those of all the solves.
    std::vector<AdaptStep> steps;  ///< The given map first and the solution's last.
    AdaptStop stop = AdaptStop::target;
    std::string failure = {};             ///< The cause, with `memory`, `not_converged` and `singular`.
    std::vector<Tessellation> maps = {};  ///< One for each step.

    [[nodiscard]] bool met() const { return stop == AdaptStop::target; }
    [[nodiscard]] std::optional<double> estimate() const { return steps.back().estimate; }
};

/// Starts from `start`, and keeps its tile lines. Running out of a budget is no error: ask `met()`. Throws
/// `InputError`, and `ResourceError` if not even `start` can be solved. `on_step` is called after each estimate.
[[nodiscard]] Adaptation adapt(const Tessellation& start, const Problem& problem, const AdaptGoal& goal,
                               const Options& options = {}, const std::function<void(const AdaptStep&)>& on_step = {});

}  // namespace lumr
