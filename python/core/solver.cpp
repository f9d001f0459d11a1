// A problem's solver.
#include <fmt/format.h>

#include <lumr/io/reports/adapt_report.hpp>
#include <lumr/io/reports/run_of_file.hpp>
#include <lumr/solvers/solver.hpp>

#include "results.hpp"
#include "signals.hpp"

namespace lumr::python {
namespace {

/// Its members run without the GIL, and one at a time.
class ProblemSolver {
public:
    ProblemSolver(GivenProblem problem, const Communicator& ranks) : given_(std::move(problem)) {
        ProblemFile& file = given_.file;
        file.options.communicator = ranks;
        check_signals_in(file.options);
        file.options.on_step = [this, check = SignalCheck()](double /*t*/) mutable {
            try {
                check();
            } catch (const py::error_already_set& raised) {
                interruption_ = raised;
            }
            return !interruption_;
        };
        file.options.on_output = [this](double t, const GridFunction& u) {
            if (keeps_times_) outputs_.emplace_back(t, State{std::make_shared<const GridFunction>(u)});
        };
        if (!file.adapt) solver_.emplace(file.tessellation, file.problem, file.options);
    }

    void change(const GivenProblem& changed, bool source, bool boundary) {
        // The conditions go first, since they may be refused.
        Problem next = given_.file.problem;
        if (boundary) next.boundary = changed.file.problem.boundary;
        if (boundary && solver_) solver_->set_boundary(next.boundary);
        try {
            if (source && solver_) solver_->set_source(changed.file.problem.equation.f);
        } catch (...) {
            if (boundary) solver_->set_boundary(given_.file.problem.boundary);
            throw;
        }
        if (source) {
            next.equation.f = changed.file.problem.equation.f;
            for (Region& region : next.regions) region.f.reset();
        }
        given_.file.problem = std::move(next);
        given_.file.fields = changed.file.fields;
        has_lost_regions_f_ = has_lost_regions_f_ || (source && !changed.file.problem.regions.empty());
        given_.provenance = has_lost_regions_f_ ? Provenance{.name = changed.provenance.name} : changed.provenance;
    }

    Result solve(bool keep_times) {
        const ProblemFile& file = given_.file;
        if (file.adapt) return adapted(*file.adapt);
        keeps_times_ = keep_times;
        outputs_.clear();
        const auto solution = std::make_shared<const Solution>(solver_.value().try_solve());
        return {.solution = solution,
                .provenance = given_.provenance,
                .report = to_json(with_peak(report_of(file, *solution))),
                .failure = failure_of(solution->report()),
                .outputs = std::exchange(outputs_, {}),
                .interruption = std::exchange(interruption_, std::nullopt)};
    }

private:
    Result adapted(const AdaptGoal& goal) {
        const ProblemFile& file = given_.file;
        Adaptation found = adapt(file.tessellation, file.problem, goal, file.options);
        const std::string report = to_json(with_peak(report_of(file, found.solution)), goal, found);
        std::string failure = failure_of(found.solution.report());
        if (failure.empty() && !found.met()) {
            failure = fmt::format("the refinement did not reach an error of {:g} ({}){}{}", goal.error,
                                  name_of(found.stop), found.failure.empty() ? "" : ": ", found.failure);
        }
        return {std::make_shared<const Solution>(std::move(found.solution)), given_.provenance, report, failure};
    }

    GivenProblem given_;
    bool has_lost_regions_f_ = false;  ///< Then its text no longer says what is solved.
    std::optional<Solver> solver_;     ///< None if the grid is to adapt.
    bool keeps_times_ = true;
    std::vector<std::pair<double, State>> outputs_;
    std::optional<py::error_already_set> interruption_;
};

}  // namespace

void bind_solver(py::module_& module) {
    using Released = py::call_guard<py::gil_scoped_release>;
    py::class_<ProblemSolver>(module, "Solver")
        .def(py::init([](const GivenProblem& problem, const Communicator& ranks) {
            return without_gil([&] { return std::make_unique<ProblemSolver>(problem, ranks); });
        }))
        .def("change", &ProblemSolver::change, py::arg("problem"), py::arg("source"), py::arg("boundary"), Released())
        .def("solve", &ProblemSolver::solve, Released());
}

}  // namespace lumr::python
