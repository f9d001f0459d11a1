// lumr solve: one problem, its report, and its result file.
#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/adaptive_run.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/picture.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/reports/adapt_report.hpp>
#include <lumr/io/result_file.hpp>
#include <lumr/tiles/domain/gather.hpp>

namespace lumr::cli {
namespace {

std::optional<Picture> prepare_picture(const SolveArguments& arguments, const ProblemFile& file) {
    if (!arguments.plot) {
        if (arguments.plot_kind) throw InputError("--plot-kind needs a file to draw in; add --plot FILE.png");
        if (!arguments.slices.empty()) throw InputError("--slice needs a file to draw in; add --plot FILE.png");
        return std::nullopt;
    }
    Picture picture(*arguments.plot, arguments.plot_kind, arguments.slices);
    picture.check(file.tessellation);
    picture.describe(file);
    return picture;
}

Provenance provenance(const ProblemFile& file, const ProblemFlags& flags) {
    Provenance result{.name = file.name, .text = file.text};
    for (const Override& each : flags.overrides()) result.overrides.push_back(each.key + "=" + each.value);
    return result;
}

}  // namespace

ExitStatus solve(const SolveArguments& arguments) {
    Stopwatch stopwatch;
    const ProblemFile file = open_problem(arguments.problem, arguments.flags);
    RunFiles files(file);
    files.add_output("-o", arguments.output);
    files.add_picture("--plot", arguments.plot);
    const std::optional<Picture> picture = prepare_picture(arguments, file);

    const auto deliver = [&](const Solution& solution) {
        if (arguments.output) save(*arguments.output, solution, provenance(file, arguments.flags));
        if (picture && world().size() == 1) picture->draw(solution);
        if (picture && world().size() > 1) {
            const Solution whole(gather_whole(solution), solution.report());
            on_first_rank([&] { picture->draw(whole); });
        }
        return report_run(file, solution, stopwatch);
    };
    if (file.adapt) {
        const Adaptation adaptation = adapt_problem(file, *file.adapt);
        const RunReport run = deliver(adaptation.solution);
        print_result(arguments.json ? to_json(run, *file.adapt, adaptation) : summary(run, *file.adapt, adaptation));
        return adaptation.met() ? ExitStatus::success : ExitStatus::not_converged;
    }
    const RunReport run = deliver(solve_problem(file));
    print_result(arguments.json ? to_json(run) : summary(run));
    return run.solve.converged() ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
