#include <lumr/solvers/runs/linear_run.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/solvers/checks/precision_advice.hpp>
#include <lumr/solvers/checks/resonance.hpp>
#include <lumr/solvers/methods/combinations.hpp>
#include <lumr/solvers/runs/run_report.hpp>
#include <lumr/tiles/domain/gather.hpp>
#include <lumr/tiles/model/labels.hpp>

namespace lumr {

LinearRun::LinearRun(const Tessellation& tessellation, const Problem& problem, Options options)
    : options_(std::move(options)),
      model_(tessellation, problem, *options_.convection, options_.communicator,
             {static_cast<double>(options_.feature_samples), options_.scheme == Scheme::conservative}),
      given_(model_.problem) {
    require_can_state(model_, *options_.scheme);
    const bool is_on_boxes = needs_boxes(tessellation, problem).has_value();
    set_up(method_row(options_).on(*options_.scheme, is_on_boxes).discretise, unreported_);
    warnings_ = warnings_before_solving(model_, *system_, options_);
    if (set_up_failure_) warnings_.push_back(*set_up_failure_);
    unreported_.setup = clock_.lap() - unreported_.assemble;
}

void LinearRun::change_to(const Problem& changed) {
    load(changed);
    given_ = model_.problem;
    is_given_loaded_ = true;
    unreported_.assemble += system_->assembly_seconds();
}

void LinearRun::set_nodal_source(GridFunction u, double factor) {
    collectively(model_.communicator, [&] {
        if (u.tessellation() != model_.tessellation)
            throw InputError("a nodal source must be on the solver's own tiles, as its solutions are");
        if (model_.floating.count() > 0)
            throw InputError("a nodal source cannot be balanced on a pure Neumann problem");
    });
    if (auto fetched = with_tiles_if_lacking(u, system_->own_tiles(), model_.communicator)) u = std::move(*fetched);
    collectively(model_.communicator, [&] {
        for (const Index& tile : u.places()) {
            for (double& value : u.values_at(tile)) {
                if (!std::isfinite(value *= factor)) throw InputError("the nodal source has a NaN or an infinity");
            }
        }
    });
    model_.nodal_source = std::move(u);
    change_to(given_);
}

Solution LinearRun::solve() {
    Report report = blank_report(model_, *system_, options_);
    std::ranges::copy(warnings_, std::back_inserter(report.warnings));
    report.seconds = std::exchange(unreported_, {});
    clock_.lap();
    Findings found = model_.floating.count() == 0 ? solve_given(report, true) : solve_floating(report);
    report_unresolved(model_, report);
    if (report.converged() && !system_->row_scales().definite) check_for_resonance(found.u, report);
    report.seconds.solve = clock_.lap() - found.seconds;
    measure(found, report);
    std::ranges::copy(precision_advice(model_, system_->row_scales(), report), std::back_inserter(report.warnings));
    report.seconds.output = clock_.lap() + found.seconds;
    return {std::move(found.u), std::move(report)};
}

/// Replaces the scheme and the method. The old ones go first, since they may fill the memory.
void LinearRun::set_up(Discretised (*discretise)(const Model&, const Options&), Seconds& seconds) {
    method_.reset();
    system_.reset();
    Discretised made = discretise(model_, options_);
    system_ = std::move(made.system);
    solver_used_ = made.solver_used.empty() ? method_row(options_).name : made.solver_used;
    change_over_ = made.change_over;
    seconds.assemble += system_->assembly_seconds();
    try {
        method_ = made.set_up_method();
    } catch (const ZeroPivotError& error) {
        set_up_failure_ = fmt::format("the method could not be set up: {}", error.what());
    }
}

/// Takes the right-hand side from a problem that has the same operator. If its f is the last one but for a constant
/// on each tile, the same cells count as cut.
void LinearRun::load(const Problem& changed, bool is_f_only_shifted) {
    Problem problem = with_labels(changed);
    Subjects& subjects = model_.subjects;
    Boundary boundary(model_.tessellation, problem, subjects);
    boundary.require_same_operator(model_.boundary);
    const Coefficient& f = problem.equation.f;
    features::Subject source = is_f_only_shifted ? subjects.f().with_values(f) : subjects.survey(f);
    const auto swap_in = [&] {
        std::swap(model_.problem, problem);
        std::swap(model_.boundary, boundary);
        subjects.swap_f(source);
    };
    swap_in();
    try {
        system_->reload();
    } catch (...) {
        swap_in();
        throw;
    }
    is_given_loaded_ = false;
}

Findings LinearRun::solve_loaded(const Options& options, Report& report, bool must_balance) {
    std::optional found = solve_once(options, report, must_balance);
    if (report.converged() || report.reason == StopReason::max_iterations || change_over_ == nullptr)
        return std::move(*found);

    // The next method starts from zero, and its iterations count on.
    found.reset();
    Seconds part_of_solve;
    set_up(change_over_, part_of_solve);
    if (set_up_failure_) report.warnings.push_back(warnings_.emplace_back(*set_up_failure_));
    std::vector<double> history = std::move(report.history);
    const int spent = report.iterations;
    Options rest = options;
    rest.max_iterations -= spent;
    if (options.progress)
        rest.progress = [&](int iteration, double residual) { options.progress(spent + iteration, residual); };
    report.condition.reset();
    found = solve_loaded(rest, report, must_balance);
    history.insert(history.end(), report.history.begin() + 1, report.history.end());
    report.history = std::move(history);
    report.iterations += spent;
    return std::move(*found);
}

Findings LinearRun::solve_once(const Options& options, Report& report, bool must_balance) {
    Inspection inspection(*system_, options.tolerance);
    const Iterate iterate = solve_checked(*system_, method_, options, inspection.demands(must_balance), report);
    return std::move(inspection).conclude(iterate, report);
}

Findings LinearRun::solve_given(Report& report, bool must_balance) {
    if (!is_given_loaded_) load(given_);
    is_given_loaded_ = true;
    return solve_loaded(options_, report, must_balance);
}

/// Finds by how much the sources miss their balance, and solves without that. The first of these solves that fails
/// ends it; otherwise the report is that of the last.
Findings LinearRun::solve_floating(Report& report) {
    if (!compatibility_) {
        load(Compatibility::uniform_source(model_));
        Findings response = solve_loaded(options_, report, false);
        if (!report.converged()) return response;
        compatibility_.emplace(model_, response.u);
    }
    if (Findings grounded = solve_given(report, false); report.converged()) {
        compatibility_->find_excess(grounded.u);
    } else {
        return grounded;
    }
    report.notes = compatibility_->notes();
    Problem balanced = given_;
    balanced.equation.f = compatibility_->balanced_source();
    load(balanced, true);
    return solve_loaded(options_, report, true);
}

void LinearRun::check_for_resonance(const GridFunction& u, Report& report) {
    GridFunction source = shifted_source(model_, u);
    auto given_source = std::exchange(model_.nodal_source, std::move(source));
    try {
        load(without_data(given_));
    } catch (...) {
        model_.nodal_source = std::move(given_source);
        throw;
    }
    model_.nodal_source = std::move(given_source);
    const Options roughly{.tolerance = 1e-3, .max_iterations = options_.max_iterations};
    Report aside;
    const Iterate response = solve_checked(*system_, method_, roughly, {}, aside);
    if (auto warning = resonance_warning(u, system_->grid_function(response.x)))
        report.warnings.push_back(std::move(*warning));
}

void LinearRun::measure(Findings& found, Report& report) const {
    auto& [u, summary, flows, seconds] = found;
    const bool floats = compatibility_ && report.converged();
    report.solver_used = solver_used_;
    report.imbalance = system_->imbalance();
    if (floats) {
        compatibility_->remove_means(u);
        summary = summarise(u);
        if (flows.sources) *flows.sources += compatibility_->removed();
    }
    report_figures(model_, summary, flows, report);
    report_doubts(given_, u, report);
    if (given_.exact) report.error_max = max_error(u, *given_.exact, system_->interpolated_sides());
}

}  // namespace lumr
