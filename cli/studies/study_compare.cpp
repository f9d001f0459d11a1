// lumr study compare: the companion papers beside their tables, or all methods on one problem.
#include <algorithm>

#include <fmt/format.h>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/cli/studies/compare.hpp>
#include <lumr/cli/studies/memory_meter.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr::cli {
namespace {

void compare_with_papers(const StudyCompareArguments& arguments) {
    const std::vector<Override> overrides = arguments.flags.overrides();
    if (!arguments.flags.probes.empty() ||
        std::ranges::count(overrides, "solver.threads", &Override::key) < std::ssize(overrides)) {
        throw InputError("the papers' cases are fixed; name a PROBLEM to use options other than --threads on");
    }
    const ThreadScope threads(completed(parse_options(overrides)).threads);
    const SerialBlas serial_blas;
    RunFiles().add_output("--csv", arguments.output.csv);
    Sheet all;
    for (const auto paper : {compare_formaggia, compare_sala, compare_vassilevski, compare_balancing}) {
        const Sheet sheet = [&] {
            ProgressLine line("study compare");
            return paper(arguments.small, [&](std::string_view state) { line.update(state); });
        }();
        arguments.output.show(sheet.text() + '\n');
        for (const auto& row : sheet.rows()) all.add_row(row);
    }
    arguments.output.write(all);
}

/// A method that refuses the problem gets a row all the same, and a warning with its reason.
Sheet::Row run_method(const ProblemFile& file, Method method) {
    const std::string name(name_of(method));
    Options options = file.options;
    options.method = method;
    drop_unused_choices(options);  // They are meant for other methods.
    const MemoryMeter meter;
    std::optional<Report> report;
    try {
        report = Solver(file.tessellation, file.problem, options).try_solve().report();
    } catch (const Error& error) {
        if (method == Method::automatic) throw;  // It takes any problem, so the fault is the problem's.
        print_warning(fmt::format("{} is left out: {}", name, error.what()));
    }
    const auto if_run = [&](const auto& figure) { return report ? Sheet::Value(figure(*report)) : Sheet::Value(); };
    return {
        {"problem", file.name},
        {"method", name, "method"},
        {"scheme", if_run([](const Report& r) { return r.scheme; }), "scheme"},
        {"converged", report && report->converged()},
        {"reason", std::string(report ? name_of(report->reason) : "refused"), "outcome"},
        {"iterations", if_run([](const Report& r) { return r.iterations; }), "iterations"},
        {"residual", if_run([](const Report& r) { return r.residual; }), "residual", "{:.1e}"},
        {"error_max", if_run([](const Report& r) { return Sheet::maybe(r.error_max); }), "max error", "{:.3e}"},
        {"seconds", if_run(seconds_to_solve), "seconds", "{:.3f}"},
        {"memory_mb", if_run([&](const Report&) { return Sheet::maybe(meter.peak_megabytes()); }), "MiB", "{:.1f}"}};
}

}  // namespace

ExitStatus study_compare(const StudyCompareArguments& arguments) {
    if (!arguments.problem) {
        compare_with_papers(arguments);
        return ExitStatus::success;
    }
    if (arguments.flags.method || arguments.small)
        throw InputError("a problem is given to every method; leave out --method and --small");
    const ProblemFile file = open_problem(*arguments.problem, arguments.flags);
    RunFiles(file).add_output("--csv", arguments.output.csv);
    Sheet sheet;
    for (std::size_t method = 0; method < Names<Method>::all.size(); ++method)
        sheet.add_row(run_method(file, static_cast<Method>(method)));
    arguments.output.show(fmt::format("{}\n\n{}", printable(file.name), sheet.text()));
    arguments.output.write(sheet);
    return ExitStatus::success;
}

}  // namespace lumr::cli
