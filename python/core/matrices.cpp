// A matrix's solver.
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/solvers/matrix_solver.hpp>

#include "results.hpp"
#include "signals.hpp"

namespace lumr::python {
namespace {

MatrixSolver set_up(int columns, const Packed<std::size_t>& starts, const Packed<int>& indices,
                    const Packed<double>& values, const std::optional<Packed<int>>& part_of, const Settings& settings,
                    const Communicator& ranks) {
    Options options = parse_options(overrides_of(settings, "options"));
    options.communicator = ranks;
    check_signals_in(options);
    std::optional<Subdomains> subdomains;
    if (part_of) subdomains = Subdomains::labelled(vector_of(*part_of));
    SparseMatrix matrix(columns, vector_of(starts), vector_of(indices), vector_of(values));
    return without_gil([&] { return MatrixSolver(std::move(matrix), options, std::move(subdomains)); });
}

py::tuple solve_for(MatrixSolver& solver, const Packed<double>& b) {
    const MatrixSolution found = without_gil([&, load = span_of(b)] { return solver.try_solve(load); });
    const std::string report = to_json(with_peak({.problem = "matrix", .solve = found.report, .on_tiles = false}));
    return py::make_tuple(array_of(found.x), report, failure_of(found.report));
}

Packed<double> precondition(MatrixSolver& solver, const Packed<double>& residual) {
    return array_of(without_gil([&, in = span_of(residual)] { return solver.precondition(in); }));
}

}  // namespace

void bind_matrices(py::module_& module) {
    py::class_<MatrixSolver>(module, "MatrixSolver")
        .def(py::init(&set_up))
        .def("solve", &solve_for)
        .def("precondition", &precondition);
}

}  // namespace lumr::python
