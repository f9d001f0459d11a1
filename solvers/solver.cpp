#include <lumr/solvers/solver.hpp>

#include <fmt/core.h>
#include <algorithm>

#include <lumr/core/lapack.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/core/simd.hpp>
#include <lumr/core/stopwatch.hpp>
#include <lumr/solvers/checked_solve.hpp>
#include <lumr/solvers/methods.hpp>
#include <lumr/tiles/measures.hpp>

namespace lumr {
namespace {

std::vector<Outflow> by_name(const Boundary& boundary, const std::vector<double>& by_entry) {
    std::vector<Outflow> outflows;
    for (std::size_t entry = 0; entry < by_entry.size(); ++entry) {
        const std::string& name = boundary.entries()[entry].name;
        if (name.empty()) continue;
        auto known = std::ranges::find(outflows, name, &Outflow::name);
        if (known == outflows.end()) known = outflows.insert(known, {name});
        known->value += by_entry[entry];
    }
    return outflows;
}

}  // namespace

class Solver::State {
public:
    State(const Tessellation& tessellation, const Problem& problem, const Options& options)
        : options_(completed(options)), model_(tessellation, problem, *options_.convection, options_.communicator) {
        system_ = discretise(model_, options_);
        unreported_.assemble = system_->assembly_seconds();
        try {
            method_ = set_up_method(*system_, options_);
        } catch (const ZeroPivotError& error) {
            setup_failure_ = error.what();
        }
        unreported_.setup = clock_.lap() - unreported_.assemble;
    }

    [[nodiscard]] int threads() const { return options_.threads; }

    [[nodiscard]] const Problem& problem() const { return model_.problem; }

    /// Takes the right-hand side from a problem that has the same operator.
    void reload(const Problem& changed) {
        const ThreadScope threads(options_.threads);
        Problem problem = with_labels(changed);
        Boundary boundary(model_.tessellation, problem);
        boundary.require_same_operator(model_.boundary);
        const auto swap_in = [&] {
            std::swap(model_.problem, problem);
            std::swap(model_.boundary, boundary);
        };
        swap_in();
        try {
            system_->reload();
        } catch (...) {
            swap_in();
            throw;
        }
        unreported_.assemble += system_->assembly_seconds();
    }

    Solution solve() {
        Report report = blank_report();
        clock_.lap();
        const Array x = find_unknowns(report);
        report.seconds.solve = clock_.lap();
        GridFunction u = system_->grid_function(x);
        measure(x, u, report);
        report.seconds.output = clock_.lap();
        return {std::move(u), std::move(report)};
    }

private:
    Report blank_report() {
        Report report;
        report.method = name_of(options_.method);
        report.scheme = name_of(*options_.scheme);
        report.unknowns = system_->unknowns();
        report.warnings = model_.boundary.warnings();
        report.seconds = std::exchange(unreported_, {});
        report.threads = thread_count();
        report.ranks = options_.communicator.size();
        report.simd = name_of(chosen_isa());
        return report;
    }

    Array find_unknowns(Report& report) {
        try {
            if (method_) return solve_checked(*system_, *method_, system_->load(), options_, report);
        } catch (const ZeroPivotError& error) {
            method_.reset();
            setup_failure_ = error.what();
        }
        report.reason = StopReason::zero_pivot;
        report.residual = 1;
        report.history = {1.0};
        report.warnings.push_back(fmt::format("the method could not be set up: {}", setup_failure_));
        return system_->space().zeros();
    }

    void measure(const Array& x, const GridFunction& u, Report& report) const {
        const Summary summary = summarise(u);
        report.min = summary.min;
        report.max = summary.max;
        report.integral = summary.integral;
        if (model_.problem.exact) report.error_max = max_error(u, *model_.problem.exact, system_->interpolated_sides());
        const auto is_named = [](const BoundaryCondition& entry) { return !entry.name.empty(); };
        if (std::ranges::any_of(model_.problem.boundary, is_named))
            report.outflow = by_name(model_.boundary, system_->outflow(x, u));
    }

    Stopwatch clock_;
    Options options_;
    Model model_;
    std::unique_ptr<Discretisation> system_;
    std::unique_ptr<LinearSolver> method_;  ///< Null if the set-up met a zero pivot.
    std::string setup_failure_;
    Seconds unreported_;
};

Solver::Solver(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    const ThreadScope threads(completed(options).threads);
    const SerialBlas serial_blas;
    state_ = std::make_unique<State>(tessellation, problem, options);
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::set_source(const Coefficient& f) {
    Problem problem = state_->problem();
    problem.equation.f = f;
    state_->reload(problem);
}

void Solver::set_boundary(const std::vector<BoundaryCondition>& boundary) {
    Problem problem = state_->problem();
    problem.boundary = boundary;
    state_->reload(problem);
}

Solution Solver::try_solve() {
    const ThreadScope threads(state_->threads());
    const SerialBlas serial_blas;
    return state_->solve();
}

Solution Solver::solve() {
    Solution solution = try_solve();
    const Report& report = solution.report();
    if (!report.converged()) {
        throw ConvergenceError(fmt::format("{} did not converge ({}): the residual is {:.2e} after {} iterations",
                                           report.method, name_of(report.reason), report.residual, report.iterations));
    }
    return solution;
}

}  // namespace lumr
