#include <lumr/cli/run/adaptive_run.hpp>

#include <fmt/format.h>

#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/run.hpp>

namespace lumr::cli {
namespace {

std::string obstacle(const Adaptation& adaptation, const AdaptGoal& goal) {
    switch (adaptation.stop) {
        case AdaptStop::max_unknowns:
            return fmt::format("the next map would pass the budget of {} unknowns; raise solver.adapt_max_unknowns",
                               goal.max_unknowns);
        case AdaptStop::max_level:
            return fmt::format(
                "the cells that cause it may not be halved again; {}look there for a jump in the boundary values",
                goal.max_level < Tessellation::max_level ? "allow a higher --max-level, or "
                : goal.insert_lines                      ? ""
                                                         : "allow solver.adapt_lines, use more tiles or cells, or ");
        case AdaptStop::max_steps:
            return fmt::format("the budget of {} steps is spent; raise solver.adapt_max_steps", goal.max_steps);
        default:
            return adaptation.failure;
    }
}

}  // namespace

Adaptation adapt_with_progress(const ProblemFile& file, const AdaptGoal& goal) {
    ProgressLine line(file.name);
    return adapt(file.tessellation, file.problem, goal, file.options, [&](const AdaptStep& step) {
        line.update(fmt::format("{} unknowns, estimated error {:.1e}", step.unknowns, step.estimate.value_or(0)));
    });
}

Adaptation adapt_problem(const ProblemFile& file, const AdaptGoal& goal) {
    Adaptation adaptation = adapt_with_progress(file, goal);
    print_findings(file.name, adaptation.solution.report());
    if (!adaptation.met()) {
        const auto estimate = adaptation.estimate();
        std::string state = estimate ? fmt::format("the estimate is {:.2e}", *estimate) : "there is no estimate";
        if (!adaptation.solution.report().unresolved.empty()) state += " but cannot see the feature named above";
        print_error(fmt::format("{} did not reach an error of {:g} ({}): {}, and {}", file.name, goal.error,
                                name_of(adaptation.stop), state, obstacle(adaptation, goal)));
    }
    return adaptation;
}

}  // namespace lumr::cli
