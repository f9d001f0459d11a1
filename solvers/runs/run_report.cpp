#include <lumr/solvers/runs/run_report.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/solvers/checks/contrast_warning.hpp>
#include <lumr/solvers/checks/loose_holds.hpp>
#include <lumr/solvers/checks/peclet_warning.hpp>
#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/model/lost_features.hpp>

namespace lumr {
namespace {

void require_scheme_can_state(const Problem& problem, Scheme scheme) {
    if (scheme == Scheme::phantom && !problem.regions.empty()) {
        throw InputError(problem.regions.front().label +
                         ": the phantom scheme cannot hold a `value` in a region; use method auto, or leave those "
                         "tiles out of the map and give their boundary the value");
    }
    if (scheme == Scheme::phantom && !problem.sources.empty()) {
        throw InputError(problem.sources.front().label + ": the phantom scheme has no point sources; use method auto");
    }
    if (scheme == Scheme::conservative && !problem.corners.empty()) {
        throw InputError(
            "the conservative scheme cannot fit a corner; use method gropp-keyes, or refine the tiles at the corner "
            "instead");
    }
}

void require_sources_inside(const Model& model) {
    for (const PointSource& source : model.problem.sources) {
        if (model.tessellation.place_at(source.at)) continue;
        throw InputError(fmt::format("{}: {} is outside the domain; move it onto a tile", source.label,
                                     in_words(source.at, model.dimension(), 0)));
    }
}

/// A constant solves div(b u) = 0 only if b has no divergence, so grounding one point would give a wrong answer.
void require_level_is_settled(const Model& model) {
    const Equation& equation = model.problem.equation;
    const bool is_uniform = equation.b.x.constant() && equation.b.y.constant() && equation.b.z.constant() &&
                            (model.geometry() == Geometry::cartesian || equation.b.x.constant() == 0.0);
    if (model.floating.count() == 0 || equation.advection != Advection::conservative || is_uniform) return;
    throw InputError(
        "only fluxes are given, so nothing settles how much u there is for conservative advection to move about; give "
        "a `value` or a `transfer` somewhere, or follow the problem in [time]");
}

}  // namespace

void require_can_state(const Model& model, Scheme scheme) {
    require_scheme_can_state(model.problem, scheme);
    require_sources_inside(model);
    require_level_is_settled(model);
}

std::vector<std::string> warnings_before_solving(const Model& model, const Discretisation& system,
                                                 const Options& options) {
    collectively(model.communicator, [&] { note_thin_features(model, system.own_tiles()); });
    std::vector<std::string> warnings = model.regions.warnings(model.communicator);
    std::ranges::copy(peclet_warnings(model), std::back_inserter(warnings));
    if (auto warning = contrast_warning(system.row_scales(), cells_in_all(model.tessellation)))
        warnings.push_back(std::move(*warning));
    std::ranges::copy(unused_choice_warnings(options), std::back_inserter(warnings));
    return warnings;
}

Report blank_report(const Model& model, const Discretisation& system, const Options& options) {
    Report report;
    report.method = method_row(options).name;
    report.scheme = name_of(options.scheme.value());
    report.unknowns = system.unknowns();
    report.warnings = model.boundary.warnings();
    report.threads = thread_count();
    report.ranks = options.communicator.size();
    report.simd = name_of(chosen_isa());
    return report;
}

void report_unresolved(const Model& model, Report& report) {
    features::Unresolved unresolved = unresolved_features(model);
    std::ranges::move(unresolved.warnings, std::back_inserter(report.warnings));
    report.unresolved = std::move(unresolved.places);
}

void report_figures(const Model& model, const Summary& summary, const Flows& flows, Report& report) {
    report.min = summary.min;
    report.max = summary.max;
    report.integral = summary.integral;
    report.outflow = named_outflows(model, flows);
    if (flows.sources)
        report.balance = {*flows.sources, std::reduce(flows.outflow.begin(), flows.outflow.end()), flows.absorbed,
                          flows.stored};
}

void report_doubts(const Problem& problem, const GridFunction& u, Report& report) {
    if (!report.converged()) return;
    std::ranges::move(loose_hold_warnings(problem.regions, u, report.max - report.min),
                      std::back_inserter(report.warnings));
}

std::vector<Outflow> named_outflows(const Model& model, const Flows& flows) {
    const std::vector<double>& by_entry = flows.outflow;
    const auto& entries = model.boundary.entries();
    std::vector<Outflow> outflows;
    for (std::size_t entry = 0; entry < by_entry.size(); ++entry) {
        const std::string& name =
            entry < entries.size() ? entries[entry].name : model.problem.regions[entry - entries.size()].name;
        if (name.empty()) continue;
        auto known = std::ranges::find(outflows, name, &Outflow::name);
        if (known == outflows.end()) known = outflows.insert(known, {name});
        known->value += by_entry[entry];
    }
    return outflows;
}

}  // namespace lumr
