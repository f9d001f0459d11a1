#include <lumr/solvers/adapt.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <new>

#include <lumr/solvers/adaptivity/error_estimate.hpp>
#include <lumr/solvers/adaptivity/marking.hpp>
#include <lumr/solvers/solver.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

void check(const AdaptGoal& goal) {
    if (!std::isfinite(goal.error) || goal.error <= 0) {
        throw InputError(fmt::format("the error to adapt to must be a positive number, not {}", goal.error));
    }
    if (goal.max_unknowns < 0 || goal.max_level < 0 || goal.max_steps < 0) {
        throw InputError("the budgets of adaptive refinement cannot be negative");
    }
}

/// At least the number of unknowns: a tile's points but for the high sides that a neighbour has too.
std::int64_t most_unknowns(const Tessellation& map) {
    std::int64_t count = 0;
    for (const Index& tile : map.places()) {
        Extent own = nodes_of(map.grid_at(tile));
        for (int axis = 0; axis < map.dimension(); ++axis)
            own.high[axis] -= map.has_tile_at(tile + step_along(axis)) ? 1 : 0;
        count += own.point_count();
    }
    return count;
}

/// Long strides while the goal is far, and short ones near it, so as not to overshoot.
double marking_fraction(double estimate, double wanted) {
    return estimate > 3 * wanted ? 1.0 / 8 : 1.0 / 3;
}

/// Solves one problem on many grids, and keeps the sum of the times.
class Solves {
public:
    Solves(const Problem& problem, const Options& options) : problem_(problem), options_(options) {}

    Solution candidate(const Tessellation& map) { return timed(Solver(map, problem_, options_).try_solve()); }

    /// A loose tolerance must show in the estimate as error, so the solves to compare with do not share it.
    Solution reference(const Tessellation& grid) {
        Options strict = options_;
        strict.tolerance = std::min(strict.tolerance, Options{}.tolerance);
        return timed(Solver(grid, problem_, strict).solve());
    }

    [[nodiscard]] const Seconds& seconds() const { return seconds_; }

private:
    Solution timed(Solution solution) {
        const Seconds& spent = solution.report().seconds;
        seconds_.assemble += spent.assemble;
        seconds_.setup += spent.setup;
        seconds_.solve += spent.solve;
        seconds_.output += spent.output;
        return solution;
    }

    const Problem& problem_;
    const Options& options_;
    Seconds seconds_;
};

/// Improves `state`, which is whole whenever a solve throws.
AdaptStop refine(Adaptation& state, Solves& solves, const AdaptGoal& goal,
                 const std::function<void(const AdaptStep&)>& on_step) {
    for (int step = 0;; ++step) {
        const Tessellation& map = state.solution.tessellation();
        state.steps.push_back({state.solution.report().unknowns, map.finest_level()});
        if (!state.solution.report().converged()) throw ConvergenceError("the solve on the last map did not converge");

        const ErrorEstimate estimate =
            estimate_error(state.solution, [&](const Tessellation& grid) { return solves.reference(grid); });
        state.steps.back().estimate = state.solution.report().error_estimate = estimate.max_error;
        if (on_step) on_step(state.steps.back());
        if (estimate.max_error <= goal.error) return AdaptStop::target;
        if (step == goal.max_steps) return AdaptStop::max_steps;

        const Tessellation next = raised(map, estimate.sources, marking_fraction(estimate.max_error, goal.error),
                                         std::min(goal.max_level, Tessellation::max_level));
        if (next == map) return AdaptStop::max_level;
        if (most_unknowns(next) > goal.max_unknowns) return AdaptStop::max_unknowns;
        state.solution = solves.candidate(next);
    }
}

}  // namespace

Adaptation adapt(const Tessellation& start, const Problem& problem, const AdaptGoal& goal, const Options& options,
                 const std::function<void(const AdaptStep&)>& on_step) {
    check(goal);
    Solves solves(problem, options);
    Adaptation result{.solution = solves.candidate(start), .steps = {}};
    try {
        result.stop = refine(result, solves, goal, on_step);
    } catch (const ResourceError& error) {
        result.stop = AdaptStop::memory;
        result.failure = error.what();
    } catch (const std::bad_alloc&) {
        if (options.communicator.size() > 1) throw;  // The other ranks know nothing of it.
        result.stop = AdaptStop::memory;
        result.failure = "the memory ran out";
    } catch (const ConvergenceError& error) {
        result.stop = AdaptStop::not_converged;
        result.failure = error.what();
    }
    result.solution.report().seconds = solves.seconds();
    return result;
}

}  // namespace lumr
