// lumr suite: the twelve problems of Gropp & Keyes by their method, beside their iteration counts.
#include <fmt/format.h>
#include <algorithm>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/history_chart.hpp>
#include <lumr/problems/builtin.hpp>
#include <lumr/problems/papers/published.hpp>

namespace lumr::cli {
namespace {

ProblemFile open_with_the_papers_defaults(const std::string& name, const ProblemFlags& flags) {
    require_builtin(name);
    return open_problem(name, flags,
                        {{"solver.method", std::string(name_of(Method::gropp_keyes)), "suite"},
                         {"solver.tolerance", fmt::format("{}", published_tolerance), "suite"}});
}

/// Few counts of tiles fit all twelve domains, so a problem that `--tiles` does not fit is left out, with a warning.
std::vector<ProblemFile> open_the_twelve(const ProblemFlags& flags) {
    ProblemFlags without_tiles = flags;
    without_tiles.tiles.reset();
    std::vector<ProblemFile> files;
    for (const BuiltinProblem& problem : builtin_problems()) {
        const std::string name(problem.name);
        if (!name.starts_with("gk") || name.ends_with("-local")) continue;
        try {
            files.push_back(open_with_the_papers_defaults(name, flags));
        } catch (const InputError& error) {
            // The first domain is a square, which any count fits: there, or without --tiles, the fault is another.
            if (files.empty()) throw;
            open_with_the_papers_defaults(name, without_tiles);
            print_warning(fmt::format("{} is left out: {}", name, error.what()));
        }
    }
    return files;
}

/// Whether the problems are still the paper's, whatever the grid and the solver.
bool keeps_the_problems(const ProblemFlags& flags) {
    return std::ranges::all_of(flags.overrides(), [](const Override& each) {
        return each.key.starts_with("solver.") || each.key.starts_with("output.") || each.key == "domain.tiles" ||
               each.key == "domain.cells" || each.key == "domain.max_level";
    });
}

void plot_histories(const std::string& path, const std::vector<RunReport>& runs) {
    LineChart chart = history_chart("Convergence on the problems of Gropp & Keyes");
    for (const RunReport& run : runs) add_history(chart, run.problem, run.solve);
    save_chart(path, chart);
}

}  // namespace

ExitStatus suite(const SuiteArguments& arguments) {
    Stopwatch stopwatch;
    RunFiles().add_picture("--plot", arguments.plot);
    std::vector<ProblemFile> files;
    for (const auto& name : arguments.problems) files.push_back(open_with_the_papers_defaults(name, arguments.flags));
    if (files.empty()) files = open_the_twelve(arguments.flags);

    std::vector<RunReport> runs;
    for (const ProblemFile& file : files) {
        RunReport& run = runs.emplace_back(report_run(file, solve_problem(file), stopwatch));
        if (keeps_the_problems(arguments.flags)) {
            run.published_iterations = published_iterations(file.name, file.tessellation, file.options);
        }
    }

    if (arguments.plot) on_first_rank([&] { plot_histories(*arguments.plot, runs); });
    print_result(arguments.json ? to_json(runs) : summary(runs));
    if (!arguments.json &&
        std::ranges::any_of(runs, [](const auto& run) { return run.published_iterations.has_value(); })) {
        print_result(fmt::format("\nPublished: Gropp & Keyes (1989), Tables 1, 9 and 10; the residual reduced by {}.\n",
                                 published_tolerance));
    }
    const bool all_converged = std::ranges::all_of(runs, [](const auto& run) { return run.solve.converged(); });
    return all_converged ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
