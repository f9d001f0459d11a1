#include <lumr/cli/studies/experiments.hpp>

#include <fmt/format.h>

#include <lumr/cli/run/run.hpp>
#include <lumr/core/error.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr::cli {
namespace {

std::vector<Override> overrides_of(const Experiment& run) {
    std::vector<Override> overrides;
    const auto set = [&](const char* key, const auto& value) {
        overrides.push_back({key, fmt::format("{}", value), "study table"});
    };
    set("domain.tiles", fmt::format("[{}, {}]", run.tiles.x, run.tiles.y));
    set("domain.cells", fmt::format("[{}, {}]", run.cells.x, run.cells.y));
    set("domain.max_level", run.max_level);
    set("solver.method", name_of(run.method));
    set("solver.scheme", name_of(Scheme::phantom));
    set("solver.convection", name_of(Convection::upwind));
    set("solver.interface", name_of(run.interface));
    set("solver.interior", name_of(run.interior));
    set("solver.fill", run.fill);
    set("solver.tolerance", run.tolerance);
    set("solver.restart", run.restart);
    set("solver.max_iterations", 500);
    if (run.corner_exponent) {
        set("corner.at", "[1, 1]");
        set("corner.exponent", *run.corner_exponent);
    }
    return overrides;
}

/// Whether `made` is `wanted` in effect: a restart that is never reached changes nothing.
bool serves(Experiment made, int iterations, const Experiment& wanted) {
    const auto unreached = [&](int restart) { return restart == 0 || iterations <= restart; };
    if (unreached(made.restart) && unreached(wanted.restart)) made.restart = wanted.restart;
    return made == wanted;
}

}  // namespace

Experiments::Experiments(ProblemFlags flags) : flags_(std::move(flags)) {
    for (const Override& each : flags_.overrides()) {
        if (each.key.starts_with("solver.")) continue;
        throw InputError(fmt::format("{} {}: the tables fix their problems and grids; set keys of [solver] only",
                                     each.origin, each.key));
    }
}

std::vector<double> Experiments::compute(const std::vector<Figure>& figures, std::string_view subject) {
    ProgressLine line(subject);
    std::vector<double> values;
    const Progress progress = [&](int iteration, double /*residual*/) {
        line.update(fmt::format("entry {} of {}, iteration {}", values.size() + 1, figures.size(), iteration));
    };
    for (const Figure& figure : figures) {
        const double value = measure(figure.run, figure.quantity, progress);
        const double divisor = figure.divisor ? measure(*figure.divisor, figure.quantity, progress) : 1;
        values.push_back(divisor == unconverged ? unconverged : value / divisor);
    }
    return values;
}

double Experiments::measure(const Experiment& run, Quantity quantity, const Progress& progress) {
    const Report& report = report_of(run, progress);
    if (quantity == Quantity::unknowns) return static_cast<double>(report.unknowns);
    if (!report.converged()) return unconverged;
    if (quantity == Quantity::iterations) return report.iterations;
    return quantity == Quantity::error ? report.error_max.value() : seconds_to_solve(report);
}

const Report& Experiments::report_of(const Experiment& run, const Progress& progress) {
    for (const auto& [made, report] : done_) {
        if (serves(made, report.iterations, run)) return report;
    }
    ProblemFile file = open_problem(run.builtin(), flags_, overrides_of(run));
    file.options.progress = progress;
    return done_.emplace_back(run, Solver(file.tessellation, file.problem, file.options).try_solve().report()).second;
}

}  // namespace lumr::cli
