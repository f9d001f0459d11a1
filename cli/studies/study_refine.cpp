// lumr study refine: what each grid of global, local and adaptive refinement costs, and what it gains.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/adaptive_run.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/cli/studies/memory_meter.hpp>
#include <lumr/cli/studies/refinement_plan.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/measures.hpp>

namespace lumr::cli {
namespace {

/// One grid of the study.
struct Step {
    int level = 0;
    std::string cells;  ///< Of the finest tile.
    Report report;
    std::optional<double> error = {};  ///< None if the solve did not converge.
    std::optional<double> order = {};
    std::optional<double> estimate = {};  ///< Of an adaptive step's error.
    std::optional<double> megabytes = {};
    std::vector<double> probes = {};
};

struct Series {
    std::string name;
    std::vector<Step> steps;
};

Solution solve_on(const Tessellation& grid, ProblemFile file, std::string_view which) {
    file.tessellation = grid;
    file.adapt.reset();
    file.name += fmt::format(" ({})", which);
    return solve_problem(file);
}

Step run_step(const ProblemFile& file, const Tessellation& grid, const std::optional<Solution>& reference,
              const std::string& series, int level) {
    const MemoryMeter meter;
    const Solution u = solve_on(grid, file, fmt::format("{}, level {}", series, level));
    const int finest = grid.finest_level();
    Step step{.level = level,
              .cells = in_words(Extent{{}, grid.cell_counts()}.refined(finest).high, grid.dimension(), "x"),
              .report = u.report(),
              .megabytes = meter.peak_megabytes()};
    for (const Position& probe : file.probe_positions) step.probes.push_back(u.at(probe));
    if (u.report().converged()) {
        step.error = reference ? max_error(u,
                                           [&](double x, double y, double z) {
                                               return reference->at(Position{x, y, z});
                                           })
                               : u.report().error_max;
    }
    return step;
}

std::vector<Series> run_plan(const ProblemFile& file, const RefinementPlan& plan,
                             const std::optional<Solution>& reference) {
    const Step coarsest = run_step(file, plan.global.front(), reference, "global", 0);
    const auto climb = [&](const std::string& name, const std::vector<Tessellation>& grids,
                           std::size_t reference_level) {
        Series series{name, {coarsest}};
        for (int level = 1; level < std::ssize(grids); ++level) {
            Step step = run_step(file, grids[level], reference, name, level);
            const auto gap = reference ? std::optional(static_cast<int>(reference_level) - level) : std::nullopt;
            const auto before = series.steps.back().error;
            if (before && step.error) step.order = observed_order(*before, *step.error, gap);
            series.steps.push_back(std::move(step));
        }
        return series;
    };
    std::vector<Series> study{climb("global", plan.global, plan.global.size())};
    if (!plan.local.empty())
        study.push_back(climb("local", plan.local, std::max(plan.global.size(), plan.local.size())));
    return study;
}

/// Below this, an error may be the iteration's more than the grid's.
double blur_of(const Step& step, double tolerance) {
    return 100 * tolerance * std::max(std::abs(step.report.min), std::abs(step.report.max));
}

/// The problem's own goal, or else to do far better than the other series on no more unknowns. None if a grid of
/// theirs did not converge.
std::optional<AdaptGoal> goal_beside(const std::vector<Series>& study, const ProblemFile& file) {
    constexpr double gain = 10;
    AdaptGoal goal{.error = std::numeric_limits<double>::max(), .max_unknowns = 0};
    for (const Series& series : study) {
        const Step& last = series.steps.back();
        if (!last.error) return std::nullopt;
        const double least = std::max(blur_of(last, file.options.tolerance), std::numeric_limits<double>::min());
        goal.error = std::min(goal.error, std::max(*last.error / gain, least));
        goal.max_unknowns = std::max(goal.max_unknowns, last.report.unknowns);
    }
    return file.adapt.value_or(goal);
}

/// Each map is solved once more, to be measured like the others. Their reference is too coarse where these maps are
/// finest, so without an exact solution this series has its own.
Series run_adaptive(ProblemFile file, const AdaptGoal& goal) {
    file.tessellation = file.tessellation.capped(0);
    const Adaptation adaptation = adapt_with_progress(file, goal);
    Series series{"adaptive", {}};
    if (!adaptation.failure.empty()) print_warning("adaptive refinement stops early: " + adaptation.failure);
    std::optional<Solution> reference;
    if (!file.problem.exact) {
        if (!adaptation.estimate()) return series;
        const Tessellation& last = adaptation.maps.back();
        reference = solve_on(last.with_cells(last.cell_counts() + last.cell_counts()), file, "adaptive, finer grid");
    }
    for (std::size_t step = 0; step < adaptation.steps.size(); ++step) {
        const Tessellation& map = adaptation.maps[step];
        series.steps.push_back(run_step(file, map, reference, series.name, map.finest_level()));
        series.steps.back().estimate = adaptation.steps[step].estimate;
    }
    return series;
}

Sheet::Row row_of(const ProblemFile& file, const std::string& series, const Step& step) {
    const Report& report = step.report;
    Sheet::Row row{{"problem", file.name},
                   {"method", report.method},
                   {"scheme", report.scheme},
                   {"refinement", series, "refinement"},
                   {"level", step.level, "level"},
                   {"cells", step.cells, "cells"},
                   {"unknowns", report.unknowns, "unknowns"},
                   {"error_max", Sheet::maybe(step.error), "max error", "{:.3e}"},
                   {"error_against", std::string(file.problem.exact ? "exact" : "finer-grid")},
                   {"order", Sheet::maybe(step.order), "order", "{:.2f}"},
                   {"estimate", Sheet::maybe(step.estimate), "estimate", "{:.3e}"},
                   {"converged", report.converged()},
                   {"iterations", report.iterations, "iterations"},
                   {"seconds", seconds_to_solve(report), "seconds", "{:.3f}"},
                   {"memory_mb", Sheet::maybe(step.megabytes), "MiB", "{:.1f}"}};
    for (std::size_t p = 0; p < step.probes.size(); ++p) {
        const std::string heading = "u" + in_words(file.probe_positions[p], file.tessellation.dimension(), 6);
        row.push_back({fmt::format("probe_{}", p + 1), step.probes[p], heading, "{:.7g}"});
    }
    return row;
}

LineChart chart_of(const ProblemFile& file, const std::vector<Series>& study) {
    LineChart chart{.title = file.title.empty() ? file.name : file.title,
                    .x = {"unknowns", Scale::logarithmic},
                    .y = {file.problem.exact ? "max error" : "max difference from a finer grid", Scale::logarithmic}};
    for (const auto& [name, steps] : study) {
        LineSeries& line = chart.series.emplace_back(LineSeries{.name = name});
        for (const Step& step : steps) {
            line.x.push_back(static_cast<double>(step.report.unknowns));
            line.y.push_back(step.error.value_or(NAN));
        }
    }
    return chart;
}

std::string notes_on(const ProblemFile& file, const RefinementPlan& plan, const std::optional<Solution>& reference,
                     const std::optional<AdaptGoal>& goal) {
    std::string notes =
        reference ? fmt::format("Errors are against a finer grid of {} unknowns, and the orders allow for its error.\n",
                                reference->report().unknowns)
                  : "Errors are against the exact solution.\n";
    if (const auto& time = file.problem.time) {
        notes += fmt::format(
            "They are at t = {:g}, and include those of the time steps; if the orders fall, lower time.{}.\n",
            time->end, time->step ? "step" : "tolerance");
    }
    if (goal) {
        notes +=
            fmt::format("Adaptive refinement aimed at {:.2g} within {} unknowns{}.\n", goal->error, goal->max_unknowns,
                        reference ? "; its errors are against its last map with twice the cells" : "");
    }
    if (plan.local.empty())
        notes += "All tiles have one level; give the map higher digits to compare local refinement.\n";
    return notes;
}

}  // namespace

ExitStatus study_refine(const StudyRefineArguments& arguments) {
    const ProblemFile file = open_problem(arguments.problem, arguments.flags);
    if (file.adapt && file.problem.time)
        throw InputError(
            fmt::format("{}: a problem with [time] cannot be adapted; leave out --adapt and solver.adapt", file.name));
    RunFiles files(file);
    files.add_output("--csv", arguments.output.csv);
    files.add_picture("--plot", arguments.plot);

    const int finest = file.tessellation.finest_level();
    const int levels = arguments.levels.value_or(std::max(finest, 2));
    const RefinementPlan plan =
        plan_refinement(file.tessellation, levels, static_cast<double>(arguments.max_cells), !file.problem.exact);
    if (std::ssize(plan.global) <= levels) {
        print_warning(
            fmt::format("global refinement stops at level {}; raise --max-cells for more", plan.global.size() - 1));
    }
    std::optional<Solution> reference;
    if (plan.reference) reference = solve_on(*plan.reference, file, "the finer grid that errors are measured against");
    if (reference && !reference->report().converged()) return ExitStatus::not_converged;

    std::vector<Series> study = run_plan(file, plan, reference);
    const bool adapts = !arguments.no_adaptive && !file.problem.time;
    const std::optional<AdaptGoal> goal = adapts ? goal_beside(study, file) : std::nullopt;
    if (goal) study.push_back(run_adaptive(file, *goal));
    Sheet sheet;
    bool converged = true;
    bool near_tolerance = false;
    for (const auto& [name, steps] : study) {
        for (const Step& step : steps) {
            sheet.add_row(row_of(file, name, step));
            converged = converged && step.report.converged();
            near_tolerance = near_tolerance || (step.error && *step.error < blur_of(step, file.options.tolerance));
        }
    }
    if (near_tolerance)
        print_warning("some errors are near the solver's tolerance, which blurs the orders; lower --tol");

    const Report& first = study.front().steps.front().report;
    arguments.output.show(fmt::format("{} by {}, {} scheme\n\n{}\n{}", printable(file.name), first.method, first.scheme,
                                      sheet.text(), notes_on(file, plan, reference, goal)));
    if (arguments.plot) save_chart(*arguments.plot, chart_of(file, study));
    arguments.output.write(sheet);
    return converged ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
