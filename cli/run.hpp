// One problem's run as the commands see it: solved with progress on show, timed as a whole, and reported.
#pragma once

#include <lumr/core/stopwatch.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/io/report.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr::cli {

/// The last iterate, converged or not. Prints the warnings, and why it did not converge.
Solution solve_problem(const ProblemFile& file);

/// Ends a lap. Whatever of it the solver has not accounted for counts as output, so the phases add up to the run.
RunReport report_run(const ProblemFile& file, const Solution& solution, Stopwatch& stopwatch);

}  // namespace lumr::cli
