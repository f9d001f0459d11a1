#include <lumr/solvers/adapt.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <new>

#include <lumr/solvers/adaptivity/error_estimate.hpp>
#include <lumr/solvers/adaptivity/marking.hpp>
#include <lumr/solvers/adaptivity/next_map.hpp>
#include <lumr/solvers/adaptivity/retiling.hpp>
#include <lumr/solvers/adaptivity/uniform_grids.hpp>
#include <lumr/solvers/methods/combinations.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/solvers/solver.hpp>
#include <lumr/tiles/domain/in_words.hpp>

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

Means means_for(const AdaptGoal& goal, const Options& options, const Tessellation& start, const Problem& problem) {
    constexpr double mildly_uneven = 20;  // Four halvings.
    const int max_level = std::min(goal.max_level, Tessellation::max_level);
    if (!goal.insert_lines) return {.max_level = max_level, .most_unevenness = 1};
    if (method_row(completed(options, needs_boxes(start, problem))).minds_thin_cells)
        return {.max_level = max_level, .most_unevenness = mildly_uneven};
    // In three dimensions, hanging points add more error than a raised tile takes away.
    return {.max_level = start.dimension() == 3 ? 0 : max_level,
            .most_unevenness = std::numeric_limits<double>::infinity()};
}

/// Why no grid can meet any goal, if that is known beforehand.
std::optional<std::string> infinity_in(const Problem& problem, const Tessellation& domain) {
    const int dimension = domain.dimension();
    for (const PointSource& source : problem.sources) {
        const bool is_sheet = dimension == 1 && !(domain.reaches_axis() && source.at[0] == 0);
        if (is_sheet || source.rate.at(source.at, dimension) == 0) continue;
        return fmt::format(
            "u is infinite at the point source {}, so no grid bounds the error; give it its true size, as f in a small "
            "region",
            in_words(source.at, dimension, 0));
    }
    return std::nullopt;
}

/// Solves one problem on many grids, and keeps the sum of the times.
class Solves {
public:
    Solves(const Problem& problem, const Options& options) : problem_(problem), options_(options) {}

    Solution candidate(const Tessellation& map) { return timed(Solver(map, problem_, options_).try_solve()); }

    /// A loose tolerance must show in the estimate as error, so the solves to compare with do not share it.
    ErrorEstimate estimate(const Solution& u) {
        if (!u.report().converged()) throw ConvergenceError("the solve on the last map did not converge");
        Options strict = options_;
        strict.tolerance = std::min(strict.tolerance, Options{}.tolerance);
        return estimate_error(u,
                              [&](const Tessellation& grid) { return timed(Solver(grid, problem_, strict).solve()); });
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
class Refiner {
public:
    Refiner(Adaptation& state, Solves& solves, const AdaptGoal& goal, const Means& means,
            const std::function<void(const AdaptStep&)>& on_step)
        : state_(state),
          solves_(solves),
          goal_(goal),
          means_(means),
          on_step_(on_step),
          start_(state.solution.tessellation()) {}

    AdaptStop run(const std::optional<std::string>& infinity) {
        for (int step = 0;; ++step) {
            begin_step();
            ErrorEstimate estimate = solves_.estimate(state_.solution);
            end_step(estimate);
            if (infinity) {
                state_.failure = *infinity;
                return AdaptStop::singular;
            }
            if (meets_goal()) return AdaptStop::target;
            if (step == goal_.max_steps) return AdaptStop::max_steps;

            Tessellation map = state_.solution.tessellation();
            if (step == 0 && start_.finest_level() == 0) rival_ = {start_, estimate.max_error};
            if (step == 0 && goal_.insert_lines) cut_small(map, estimate);

            const double fraction = marking_fraction(map, estimate.sources, estimate.max_error / goal_.error);
            std::optional<Tessellation> next = refined(map, estimate, fraction);
            if (next == map) return AdaptStop::max_level;
            if (uniform_meets_goal(std::min(most_unknowns(*next), goal_.max_unknowns))) return AdaptStop::target;
            if (!fits(*next)) next = refined_within_budget(map, estimate, fraction);
            if (!next) return stop_at_budget();
            Solution solution = solves_.candidate(*next);
            if (levels_do_harm(solution)) {
                means_.max_level = 0;
                next = refined(map, estimate, fraction);
                if (next != map && fits(*next)) solution = solves_.candidate(*next);
            }
            state_.solution = std::move(solution);
        }
    }

private:
    /// The finest uniform grid that has been solved.
    struct Rival {
        Tessellation grid;
        double error = 0;
    };

    /// A feature that every grid so far has lost leaves no trace in the estimate.
    [[nodiscard]] bool meets_goal() const {
        return state_.estimate() <= goal_.error && state_.solution.report().unresolved.empty();
    }
    [[nodiscard]] bool fits(const Tessellation& map) const { return most_unknowns(map) <= goal_.max_unknowns; }
    /// More cells would get round a limit on the level.
    [[nodiscard]] bool may_add_cells() const { return goal_.max_level >= Tessellation::max_level; }

    /// A thin barrier leaks where it crosses a change of level. Lines alone never make one.
    [[nodiscard]] bool levels_do_harm(const Solution& next) const {
        return goal_.insert_lines && means_.max_level > 0 && next.tessellation().finest_level() > 0 &&
               state_.solution.report().unresolved.empty() && !next.report().unresolved.empty();
    }

    /// The same grid on small tiles, and the sources of error in those. It is no step, since it gains nothing yet.
    void cut_small(Tessellation& map, ErrorEstimate& estimate) {
        Tessellation small = with_small_tiles(map);
        if (small == map || !fits(small)) return;
        estimate.sources = solves_.estimate(solves_.candidate(small)).sources;
        map = std::move(small);
    }

    [[nodiscard]] Tessellation refined(const Tessellation& map, const ErrorEstimate& estimate, double fraction) const {
        const std::vector<Needs> needs = needs_of(map, estimate.sources, fraction, start_, goal_.max_level);
        return next_map(map, needs, estimate.sources.has_spike, means_);
    }

    /// Marks ever fewer parts, until the map fits. None if it never does, or too little is left to be worth a step.
    [[nodiscard]] std::optional<Tessellation> refined_within_budget(const Tessellation& map,
                                                                    const ErrorEstimate& estimate,
                                                                    double fraction) const {
        constexpr double nearly_all = 0.9;
        constexpr double stride = 1.2;
        if (static_cast<double>(most_unknowns(map)) > nearly_all * static_cast<double>(goal_.max_unknowns))
            return std::nullopt;
        while (fraction > 0 && fraction < 1) {
            fraction = std::min(1.0, fraction * stride);
            Tessellation next = refined(map, estimate, fraction);
            if (next != map && fits(next)) return next;
        }
        return std::nullopt;
    }

    /// Where error arises everywhere, nothing beats a uniform grid. Takes one if it promises to meet the goal with so
    /// many unknowns, and then does.
    bool uniform_meets_goal(std::int64_t unknowns) {
        constexpr double margin = 1.05;
        if (!rival_ || rival_->error <= goal_.error || !may_add_cells()) return false;
        const auto grid = uniform_gaining(rival_->grid, margin * rival_->error / goal_.error, unknowns);
        return grid && take_if_within(*grid, goal_.error);
    }

    /// A budget too small to resolve anything may be better spent evenly too.
    AdaptStop stop_at_budget() {
        const auto grid = may_add_cells() ? finest_uniform(start_, goal_.max_unknowns) : std::nullopt;
        const bool is_resolved = state_.solution.report().unresolved.empty();
        if (grid) take_if_within(*grid, is_resolved ? *state_.estimate() : std::numeric_limits<double>::infinity());
        return meets_goal() ? AdaptStop::target : AdaptStop::max_unknowns;
    }

    /// Makes a uniform grid the last step, if its estimate is at most `error`.
    bool take_if_within(const Tessellation& grid, double error) {
        Solution uniform = solves_.candidate(grid);
        const ErrorEstimate estimate = solves_.estimate(uniform);
        rival_ = {grid, estimate.max_error};
        if (estimate.max_error > error || !uniform.report().unresolved.empty()) return false;
        state_.solution = std::move(uniform);
        begin_step();
        end_step(estimate);
        return true;
    }

    void begin_step() {
        state_.maps.push_back(state_.solution.tessellation());
        state_.steps.push_back({state_.solution.report().unknowns, state_.maps.back().finest_level()});
    }

    void end_step(const ErrorEstimate& estimate) {
        state_.steps.back().estimate = state_.solution.report().error_estimate = estimate.max_error;
        if (on_step_) on_step_(state_.steps.back());
    }

    Adaptation& state_;
    Solves& solves_;
    const AdaptGoal& goal_;
    Means means_;
    const std::function<void(const AdaptStep&)>& on_step_;
    Tessellation start_;
    std::optional<Rival> rival_;  ///< None if the start has levels, which a uniform grid would undo.
};

}  // namespace

Adaptation adapt(const Tessellation& start, const Problem& problem, const AdaptGoal& goal, const Options& options,
                 const std::function<void(const AdaptStep&)>& on_step) {
    check(goal);
    if (problem.time) {
        throw InputError(
            "--adapt does not serve a problem in [time]; raise the levels with [[refine]], and compare two grids");
    }
    Solves solves(problem, options);
    Adaptation result{.solution = solves.candidate(start), .steps = {}};
    try {
        result.stop = Refiner(result, solves, goal, means_for(goal, options, start, problem), on_step)
                          .run(infinity_in(problem, start));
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
