// lumr study euler: the preconditioners of Sala, and of Formaggia, Sala and Saleri, on flows like theirs.
#include <fmt/format.h>
#include <algorithm>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/flow_options.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/cli/studies/flow_trials.hpp>
#include <lumr/core/error.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>
#include <lumr/problems/papers/published_flows.hpp>

namespace lumr::cli {
namespace {

using published_flows::Figures;

/// A preconditioner, as a paper names it and as keys of [solver] choose it.
struct Contender {
    std::string name;
    std::vector<std::pair<std::string, std::string>> keys;
    std::string table;
    Figures published;
    Figures published_baseline;  ///< Of the baseline, on the same mesh.
};

struct FlowComparison {
    std::string paper;
    std::string mesh_name;
    SimplexMesh mesh;
    euler::FreeStream stream;
    std::string figure;  ///< What the paper gives: "iterations" or "seconds".
    std::vector<Contender> contenders;
    std::size_t baseline = 0;  ///< The contender that the others are measured by.
};

/// An overlap of one element shares no unknown.
FlowComparison sala_on_flows(bool small) {
    namespace naca = published_flows::naca;
    return {.paper = "Sala",
            .mesh_name = "naca",
            .mesh = naca_mesh(small ? 1 : 4),
            .stream = {.mach = 0.85, .alpha = 1},
            .figure = "iterations",
            .contenders = {{"sw1", {{"method", "schwarz"}, {"overlap", "0"}}, "2", naca::sw1, naca::sw1},
                           {"sw2", {{"method", "schwarz"}, {"overlap", "1"}}, "2", naca::sw2, naca::sw1},
                           {"ASC-2", {{"method", "asc"}, {"inner_iterations", "2"}}, "2", naca::asc_2, naca::sw1},
                           {"ASC-5", {{"method", "asc"}, {"inner_iterations", "5"}}, "2", naca::asc_5, naca::sw1}}};
}

FlowComparison formaggia_on_flows(bool small) {
    namespace wing = published_flows::wing;
    namespace fine_wing = published_flows::fine_wing;
    const std::string each = std::to_string(wing::aggregates);
    return {
        .paper = "Formaggia",
        .mesh_name = "wing",
        .mesh = wing_mesh(small ? 1 : 3),
        .stream = {.mach = 0.84, .alpha = 3.06},
        .figure = "seconds",
        .contenders =
            {{"P_S", {{"method", "schwarz"}, {"overlap", "0"}}, "4.11", fine_wing::schwarz, fine_wing::acm2},
             {"ACM,1", {{"method", "acm1"}, {"overlap", "0"}, {"aggregates", each}}, "4.9", wing::acm1, wing::acm2},
             {"ACM,2", {{"method", "acm2"}, {"overlap", "0"}, {"aggregates", each}}, "4.10", wing::acm2, wing::acm2},
             {"ASC-2", {{"method", "asc"}, {"inner_iterations", "2"}}, "4.8", wing::asc_2, wing::acm2},
             {"ASC-4", {{"method", "asc"}, {"inner_iterations", "4"}}, "4.8", wing::asc_4, wing::acm2}},
        .baseline = 2};
}

Sheet::Row contender_row(const FlowComparison& comparison, const Contender& contender, std::size_t column,
                         const FlowTrial& trial, const FlowTrial& baseline) {
    const auto figure_of = [&](const FlowTrial& each) {
        return comparison.figure == "seconds" ? each.seconds : static_cast<double>(each.iterations);
    };
    const auto only_if = [](bool known, double value) { return known ? Sheet::Value(value) : Sheet::Value(); };
    const double published = contender.published[column];
    return {{"paper", comparison.paper},
            {"mesh", comparison.mesh_name},
            {"points", std::ssize(comparison.mesh.points)},
            {"parts", std::int64_t{published_flows::subdomains[column]}, "subdomains"},
            {"method", contender.name, "method"},
            {"converged", trial.converged, "converged"},
            {"steps", trial.steps, "steps"},
            {"iterations", trial.iterations, "iterations"},
            {"seconds", trial.seconds, "seconds", "{:.2f}"},
            {"figure", comparison.figure},
            {"ratio", only_if(trial.converged && baseline.converged, figure_of(trial) / figure_of(baseline)), "ratio",
             "{:.2f}"},
            {"published_ratio", only_if(published > 0, published / contender.published_baseline[column]),
             "published ratio", "{:.2f}"},
            {"published", only_if(published > 0, published), "published", "{:.0f}"},
            {"table", published > 0 ? Sheet::Value(contender.table) : Sheet::Value(), "table"}};
}

/// Adds the comparison's rows to `all`, and returns whether every trial converged.
bool run_comparison(const FlowComparison& comparison, const StudyEulerArguments& arguments, Sheet& all) {
    FlowTrials trials(comparison.mesh, comparison.stream);
    const auto options_with = [&](const std::vector<std::pair<std::string, std::string>>& keys) {
        std::vector<Override> overrides = arguments.flags.overrides();
        for (const auto& [key, value] : keys) overrides.push_back({"solver." + key, value, "the study"});
        return flow_options(overrides, trials.unknowns());
    };
    std::optional<ProgressLine> line(std::in_place, "study euler");
    const std::string extent = arguments.whole
                                   ? "Each method takes all steps."
                                   : fmt::format("Each method solves the systems of every {}th of the {} steps.",
                                                 FlowTrials::stride, trials.take_samples(options_with({})));
    Sheet sheet;
    bool converged = true;
    for (std::size_t column = 0; column < published_flows::subdomains.size(); ++column) {
        const int parts = published_flows::subdomains[column];
        std::vector<FlowTrial> found;
        for (const Contender& contender : comparison.contenders) {
            line->update(fmt::format("{}, {} subdomains, {}", comparison.paper, parts, contender.name));
            const Options options = options_with(contender.keys);
            found.push_back(arguments.whole ? trials.whole(parts, options) : trials.on_samples(parts, options));
            converged = converged && found.back().converged;
        }
        for (std::size_t k = 0; k < found.size(); ++k)
            sheet.add_row(
                contender_row(comparison, comparison.contenders[k], column, found[k], found[comparison.baseline]));
    }
    line.reset();
    arguments.output.show(
        fmt::format("{}: {} with {} points, Mach {}, alpha {}. {}\nThe ratios are of {}, to those of {} "
                    "on as many subdomains. The paper's mesh and scheme differ, and its figures are of all its steps, "
                    "so compare the ratios.\n\n{}\n",
                    comparison.paper, comparison.mesh_name, comparison.mesh.points.size(), comparison.stream.mach,
                    comparison.stream.alpha, extent, comparison.figure, comparison.contenders[comparison.baseline].name,
                    sheet.text()));
    for (const auto& row : sheet.rows()) all.add_row(row);
    return converged;
}

}  // namespace

ExitStatus study_euler(const StudyEulerArguments& arguments) {
    const auto& paper = arguments.paper;
    if (paper && paper != "sala" && paper != "formaggia")
        throw InputError(fmt::format("--paper: '{}' is neither sala nor formaggia", *paper));
    RunFiles().add_output("--csv", arguments.output.csv);
    Sheet all;
    bool converged = true;
    if (paper != "formaggia") converged &= run_comparison(sala_on_flows(arguments.small), arguments, all);
    if (paper != "sala") converged &= run_comparison(formaggia_on_flows(arguments.small), arguments, all);
    arguments.output.write(all);
    if (!converged) print_error("some of the methods did not converge");
    return converged ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
