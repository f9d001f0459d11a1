// lumr matrix: a linear system from Matrix Market files.
#include <algorithm>
#include <cmath>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/io/matrix_market.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr::cli {

ExitStatus matrix(const MatrixArguments& arguments) {
    Stopwatch stopwatch;
    auto overrides = arguments.flags.overrides();
    if (arguments.parts) overrides.push_back({"solver.parts", *arguments.parts, "--parts"});
    const Options options = parse_options(overrides);
    RunFiles files;
    files.add_input(arguments.matrix);
    files.add_input(arguments.rhs);
    files.add_output("-o", arguments.output);

    SparseMatrix a = read_matrix(arguments.matrix);
    std::vector<double> b(a.rows());
    if (arguments.rhs) {
        b = read_vector(*arguments.rhs, a.rows());
    } else {
        a.apply(std::vector(b.size(), 1.0), b);
    }
    auto [x, report] = MatrixSolver(std::move(a), options).try_solve(b);
    if (!arguments.rhs) {
        report.error_max = std::max(std::abs(report.min - 1), std::abs(report.max - 1));
    }
    print_findings(arguments.matrix, report);
    if (arguments.output && report.converged()) write_vector(*arguments.output, x);
    if (arguments.output && !report.converged()) print_warning("no solution is written, since there is none");

    const RunReport run = finished({.problem = arguments.matrix, .solve = report, .on_tiles = false}, stopwatch);
    print_result(arguments.json ? to_json(run) : summary(run));
    return report.converged() ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
