// lumr solve: one problem, its report, and its files.
#include <fmt/format.h>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/adaptive_run.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/picture.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/cli/run/signals.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/recording.hpp>
#include <lumr/io/reports/adapt_report.hpp>
#include <lumr/io/reports/time_series.hpp>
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

/// Stores the output times as they come, and stops at the step after an interrupt.
Solution solve_in_time(ProblemFile file, const SolveArguments& arguments) {
    std::optional<Recording> recording;
    if (arguments.output) {
        recording.emplace(*arguments.output, file.tessellation, provenance(file, arguments.flags), world());
        recording->reserve(file.problem.time->outputs.size() + 1);
        file.options.on_output = [&](double t, const GridFunction& u) { recording->add(t, u); };
    }
    file.options.on_step = [](double /*t*/) {
        defer_first_interrupt();  // Before the first step there was nothing to keep.
        return !was_interrupted();
    };
    Solution solution = solve_problem(file);
    if (recording) recording->finish(solution);
    return solution;
}

}  // namespace

ExitStatus solve(const SolveArguments& arguments) {
    Stopwatch stopwatch;
    const ProblemFile file = open_problem(arguments.problem, arguments.flags);
    const bool is_transient = file.problem.time.has_value();
    if (arguments.csv && !is_transient) {
        throw InputError(
            fmt::format("--csv writes a series in time, and {} has no [time]; use --json for its figures", file.name));
    }
    RunFiles files(file);
    files.add_output("-o", arguments.output);
    files.add_output("--csv", arguments.csv);
    files.add_picture("--plot", arguments.plot);
    const std::optional<Picture> picture = prepare_picture(arguments, file);

    const auto deliver = [&](const Solution& solution) {
        if (arguments.output && !is_transient) save(*arguments.output, solution, provenance(file, arguments.flags));
        if (arguments.csv) on_first_rank([&] { write_whole(*arguments.csv, series_csv(solution.report())); });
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
    const RunReport run = deliver(is_transient ? solve_in_time(file, arguments) : solve_problem(file));
    print_result(arguments.json ? to_json(run) : summary(run));
    return run.solve.converged() ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
