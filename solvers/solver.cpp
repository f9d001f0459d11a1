#include <lumr/solvers/solver.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numeric>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/core/support/cores.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/solvers/checks/compatibility.hpp>
#include <lumr/solvers/checks/contrast_warning.hpp>
#include <lumr/solvers/checks/inspection.hpp>
#include <lumr/solvers/checks/peclet_warning.hpp>
#include <lumr/solvers/checks/precision_advice.hpp>
#include <lumr/solvers/checks/resonance.hpp>
#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/solvers/methods/combinations.hpp>
#include <lumr/solvers/methods/memory_estimate.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/tiles/domain/gather.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/model/labels.hpp>
#include <lumr/tiles/model/lost_features.hpp>
#include <lumr/tiles/model/measures.hpp>

namespace lumr {
namespace {

std::vector<Outflow> by_name(const Model& model, const std::vector<double>& by_entry) {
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

}  // namespace

class Solver::State {
public:
    /// Takes completed options.
    State(const Tessellation& tessellation, const Problem& problem, Options options)
        : options_(std::move(options)),
          model_(tessellation, problem, *options_.convection, options_.communicator,
                 {static_cast<double>(options_.feature_samples), options_.scheme == Scheme::conservative}),
          given_(model_.problem) {
        require_scheme_can_state(model_.problem, *options_.scheme);
        require_sources_inside(model_);
        set_up(method_row(options_).on(*options_.scheme, needs_boxes(tessellation, problem).has_value()).discretise,
               unreported_);
        collectively(model_.communicator, [&] { note_thin_features(model_, system_->own_tiles()); });
        warnings_ = model_.regions.warnings(model_.communicator);
        std::ranges::copy(peclet_warnings(model_), std::back_inserter(warnings_));
        if (auto warning = contrast_warning(system_->row_scales(), cells_in_all(tessellation)))
            warnings_.push_back(std::move(*warning));
        std::ranges::copy(unused_choice_warnings(options_), std::back_inserter(warnings_));
        if (set_up_failure_) warnings_.push_back(*set_up_failure_);
        unreported_.setup = clock_.lap() - unreported_.assemble;
    }

    [[nodiscard]] int threads() const { return options_.threads; }
    [[nodiscard]] const Problem& problem() const { return given_; }

    void change_to(const Problem& changed) {
        const auto claimed = options_.communicator.transport().claim();
        const ThreadScope threads(options_.threads);
        load(changed);
        given_ = model_.problem;
        is_given_loaded_ = true;
        unreported_.assemble += system_->assembly_seconds();
    }

    void set_nodal_source(GridFunction u, double factor) {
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

    Solution solve() {
        const auto claimed = options_.communicator.transport().claim();
        Report report = blank_report();
        clock_.lap();
        Findings found = model_.floating.count() == 0 ? solve_given(report, true) : solve_floating(report);
        features::Unresolved unresolved = unresolved_features(model_);
        std::ranges::move(unresolved.warnings, std::back_inserter(report.warnings));
        report.unresolved = std::move(unresolved.places);
        if (report.converged() && !system_->row_scales().definite) check_for_resonance(found.u, report);
        report.seconds.solve = clock_.lap() - found.seconds;
        measure(found, report);
        std::ranges::copy(precision_advice(model_, system_->row_scales(), report), std::back_inserter(report.warnings));
        report.seconds.output = clock_.lap() + found.seconds;
        return {std::move(found.u), std::move(report)};
    }

private:
    /// Replaces the scheme and the method. The old ones go first, since they may fill the memory.
    void set_up(Discretised (*discretise)(const Model&, const Options&), Seconds& seconds) {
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
    void load(const Problem& changed, bool is_f_only_shifted = false) {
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

    Report blank_report() {
        Report report;
        report.method = method_row(options_).name;
        report.scheme = name_of(*options_.scheme);
        report.unknowns = system_->unknowns();
        report.warnings = model_.boundary.warnings();
        std::ranges::copy(warnings_, std::back_inserter(report.warnings));
        report.seconds = std::exchange(unreported_, {});
        report.threads = thread_count();
        report.ranks = options_.communicator.size();
        report.simd = name_of(chosen_isa());
        return report;
    }

    Findings solve_loaded(const Options& options, Report& report, bool must_balance) {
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

    Findings solve_once(const Options& options, Report& report, bool must_balance) {
        Inspection inspection(*system_, options.tolerance);
        const Iterate iterate = solve_checked(*system_, method_, options, inspection.demands(must_balance), report);
        return std::move(inspection).conclude(iterate, report);
    }

    Findings solve_given(Report& report, bool must_balance) {
        if (!is_given_loaded_) load(given_);
        is_given_loaded_ = true;
        return solve_loaded(options_, report, must_balance);
    }

    /// Finds by how much the sources miss their balance, and solves without that. The first of these solves that fails
    /// ends it; otherwise the report is that of the last.
    Findings solve_floating(Report& report) {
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

    void check_for_resonance(const GridFunction& u, Report& report) {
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

    void measure(Findings& found, Report& report) const {
        auto& [u, summary, flows, seconds] = found;
        const bool floats = compatibility_ && report.converged();
        report.solver_used = solver_used_;
        report.imbalance = system_->imbalance();
        report.outflow = by_name(model_, flows.outflow);
        if (flows.sources) {
            report.balance = {*flows.sources + (floats ? compatibility_->removed() : 0),
                              std::reduce(flows.outflow.begin(), flows.outflow.end()), flows.absorbed};
        }
        if (floats) {
            compatibility_->remove_means(u);
            summary = summarise(u);
        }
        report.min = summary.min;
        report.max = summary.max;
        report.integral = summary.integral;
        if (given_.exact) report.error_max = max_error(u, *given_.exact, system_->interpolated_sides());
    }

    Stopwatch clock_;
    Options options_;
    Model model_;
    Problem given_;  ///< The model holds others for a while, where a piece floats or c is negative.
    bool is_given_loaded_ = true;
    std::unique_ptr<Discretisation> system_;
    std::unique_ptr<LinearSolver> method_;  ///< Null after a zero pivot.
    std::optional<std::string> set_up_failure_;
    std::string_view solver_used_;
    Discretised (*change_over_)(const Model&, const Options&) = nullptr;
    std::optional<Compatibility> compatibility_;
    std::vector<std::string> warnings_;
    Seconds unreported_;
};

Solver::Solver(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    if (options.block_size > 1)
        throw InputError("`block_size` is for a matrix; a problem on tiles has one unknown a node");
    Options all = completed(options, needs_boxes(tessellation, problem));
    const auto claimed = all.communicator.transport().claim();
    if (options.threads == 0)
        all.threads = threads_worth_starting(cells_in_all(tessellation) / all.communicator.size(), all.threads);
    require_memory_for(tessellation, problem, all);
    const ThreadScope threads(all.threads);
    const SerialBlas serial_blas;
    state_ = std::make_unique<State>(tessellation, problem, std::move(all));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::set_source(const Coefficient& f) {
    Problem problem = state_->problem();
    problem.equation.f = f;
    state_->change_to(problem);
}

void Solver::set_boundary(const std::vector<BoundaryCondition>& boundary) {
    Problem problem = state_->problem();
    problem.boundary = boundary;
    state_->change_to(problem);
}

void Solver::set_nodal_source(const GridFunction& u, double factor) {
    state_->set_nodal_source(u, factor);
}

Solution Solver::try_solve() {
    const ThreadScope threads(state_->threads());
    const SerialBlas serial_blas;
    return state_->solve();
}

Solution Solver::solve() {
    Solution solution = try_solve();
    require_converged(solution.report());
    return solution;
}

}  // namespace lumr
