// lumr plot: a picture of a stored result.
#include <fmt/format.h>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/picture.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/result_file.hpp>

namespace lumr::cli {
namespace {

ProblemFile stored_problem(const Provenance& problem, const std::string& result) {
    if (problem.text.empty()) {
        throw InputError(fmt::format("{} holds no problem file, so its exact solution is unknown", result));
    }
    ProblemFlags flags;
    flags.settings = problem.overrides;
    return parse_problem(problem.text, problem.name, flags.overrides(), FieldReading::when_used);
}

StoredResult load_chosen_time(const PlotArguments& arguments) {
    if (!arguments.time) return load(arguments.result);
    if (const auto t = parse_number<double>(*arguments.time)) return load(arguments.result, *t);
    throw InputError(fmt::format("--time: '{}' is not a number; write it as in --time 0.5", *arguments.time));
}

}  // namespace

ExitStatus plot(const PlotArguments& arguments) {
    Picture picture(arguments.output, arguments.kind, arguments.slices);
    if (arguments.time && picture.kind() == PlotKind::history)
        throw InputError("--time: only the history of the last solve is stored; leave it out");
    RunFiles files;
    files.add_input(arguments.result);
    files.add_picture("-o", arguments.output);
    const StoredResult stored = load_chosen_time(arguments);
    picture.check(stored.solution.tessellation());
    try {
        picture.describe(stored_problem(stored.problem, arguments.result));
    } catch (const Error&) {
        // The other kinds lose only their title if the problem cannot be read.
        if (picture.kind() == PlotKind::error) throw;
    }
    picture.draw(stored.solution);
    return ExitStatus::success;
}

}  // namespace lumr::cli
