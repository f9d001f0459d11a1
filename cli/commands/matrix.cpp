// lumr matrix: a linear system from Matrix Market files.
#include <algorithm>
#include <cmath>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/run.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/io/input/solver_settings.hpp>
#include <lumr/io/matrix_market.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr::cli {

ExitStatus matrix(const MatrixArguments& arguments) {
    Stopwatch stopwatch;
    auto overrides = arguments.flags.overrides();
    if (arguments.parts) overrides.push_back({"solver.parts", *arguments.parts, "--parts"});
    Options options = parse_options(overrides);
    options.communicator = world();
    RunFiles files;
    files.add_input(arguments.matrix);
    files.add_input(arguments.rhs);
    files.add_output("-o", arguments.output);

    SparseMatrix a;
    std::vector<double> b;
    collectively(world(), [&] {
        a = read_matrix(arguments.matrix);
        b = arguments.rhs ? read_vector(*arguments.rhs, a.rows()) : times(a, std::vector(a.columns(), 1.0));
    });
    MatrixSolution solution = MatrixSolver(std::move(a), options).try_solve(b);
    Report& report = solution.report;
    if (!arguments.rhs) {
        report.error_max = std::max(std::abs(report.min - 1), std::abs(report.max - 1));
    }
    print_findings(arguments.matrix, report);
    if (arguments.output && report.converged()) on_first_rank([&] { write_vector(*arguments.output, solution.x); });
    if (arguments.output && !report.converged()) print_warning("no solution is written, since there is none");

    const RunReport run = finished({.problem = arguments.matrix, .solve = report, .on_tiles = false}, stopwatch);
    print_result(arguments.json ? to_json(run) : summary(run));
    return report.converged() ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
