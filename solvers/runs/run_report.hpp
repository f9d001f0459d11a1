// What the runs of all kinds of problem check first, and put in their reports.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/report.hpp>
#include <lumr/tiles/domain/measures.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Throws `InputError` if the scheme cannot state the model's problem.
void require_can_state(const Model& model, Scheme scheme);

/// Those that the model and the options give cause for, whatever the solution. Every rank calls it.
std::vector<std::string> warnings_before_solving(const Model& model, const Discretisation& system,
                                                 const Options& options);

/// With all that is known before a solve.
Report blank_report(const Model& model, const Discretisation& system, const Options& options);

/// Adds the features that the grid has lost. Every rank calls it.
void report_unresolved(const Model& model, Report& report);

void report_figures(const Model& model, const Summary& summary, const Flows& flows, Report& report);

/// Adds what only the solution gives cause for, once its figures are reported. `problem` has its regions folded. Every
/// rank calls it.
void report_doubts(const Problem& problem, const GridFunction& u, Report& report);

/// The outflows under the names that the problem gives them.
std::vector<Outflow> named_outflows(const Model& model, const Flows& flows);

}  // namespace lumr
