#include <lumr/solvers/solver.hpp>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/core/support/cores.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/solvers/methods/combinations.hpp>
#include <lumr/solvers/methods/memory_estimate.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/solvers/runs/linear_run.hpp>
#include <lumr/solvers/runs/nonlinear_run.hpp>
#include <lumr/solvers/runs/run_report.hpp>
#include <lumr/solvers/runs/time_checks.hpp>
#include <lumr/solvers/runs/transient_run.hpp>
#include <lumr/tiles/laws/dependence.hpp>

namespace lumr {

/// A steady linear problem has a `LinearRun`. Any other has a system on which Newton's method or time steps run.
class Solver::State {
public:
    /// Takes completed options.
    State(const Tessellation& tessellation, const Problem& problem, Options options) : options_(std::move(options)) {
        alone([&] {
            require_memory_for(tessellation, problem, options_);
            if (problem.time || is_nonlinear(problem)) {
                state_anew(tessellation, problem);
            } else {
                linear_.emplace(tessellation, problem, options_);
            }
        });
    }

    [[nodiscard]] const Problem& problem() const { return linear_ ? linear_->problem() : given_; }

    void change_to(const Problem& changed) {
        check_dependence(changed);
        if (linear_ && is_nonlinear(changed))
            throw InputError("a source or a condition that depends on u changes the operator; make a new Solver");
        alone([&] {
            linear_ ? linear_->change_to(changed) : state_anew(varying_->model().model().tessellation, changed);
        });
    }

    void set_nodal_source(const GridFunction& u, double factor) {
        if (!linear_) throw InputError("a nodal source is for a steady linear problem; give any other all of its f");
        alone([&] { linear_->set_nodal_source(u, factor); });
    }

    Solution solve() {
        return alone([&] {
            if (linear_) return linear_->solve();
            return given_.time ? follow_in_time(*varying_, given_) : solve_nonlinear(*varying_);
        });
    }

private:
    /// Does `work` with the communicator and the threads to itself.
    template <class Work>
    std::invoke_result_t<Work> alone(const Work& work) {
        const auto claimed = options_.communicator.transport().claim();
        const ThreadScope threads(options_.threads);
        const SerialBlas serial_blas;
        return work();
    }

    void state_anew(const Tessellation& tessellation, const Problem& problem) {
        auto system = std::make_unique<stepping::ImplicitSystem>(tessellation, problem, options_);
        require_can_state(system->model().model(), Scheme::conservative);
        varying_ = std::move(system);
        given_ = problem;
    }

    Options options_;
    std::optional<LinearRun> linear_;
    std::unique_ptr<stepping::ImplicitSystem> varying_;
    Problem given_;  ///< Of the latter.
};

Solver::Solver(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    if (options.block_size > 1)
        throw InputError("`block_size` is for a matrix; a problem on tiles has one unknown a node");
    check_dependence(problem);
    check_start(tessellation, problem, options);
    Options all = completed(options, needs_boxes(tessellation, problem));
    if (options.threads == 0)
        all.threads = threads_worth_starting(cells_in_all(tessellation) / all.communicator.size(), all.threads);
    state_ = std::make_unique<State>(tessellation, problem, std::move(all));
}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::set_source(const Coefficient& f) {
    Problem problem = state_->problem();
    problem.equation.f = f;
    for (Region& region : problem.regions) region.f.reset();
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
    return state_->solve();
}

Solution Solver::solve() {
    Solution solution = try_solve();
    require_converged(solution.report());
    return solution;
}

}  // namespace lumr
