// One problem's run as the commands see it: solved with progress on show, timed as a whole, and reported.
#pragma once

#include <lumr/core/support/stopwatch.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/io/reports/report.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr::cli {

/// Assembly, set-up and solve: the time that studies compare.
double seconds_to_solve(const Report& report);

/// Prints the warnings of a solve, and why it did not converge.
void print_findings(const std::string& name, const Report& report);

/// The last iterate, converged or not, on the map as it stands. Prints the findings.
Solution solve_problem(const ProblemFile& file);

/// Ends a lap. Whatever of it the solver has not accounted for counts as output, so the phases add up to the run.
RunReport finished(RunReport run, Stopwatch& stopwatch);
/// The same with the problem's probes.
RunReport report_run(const ProblemFile& file, const Solution& solution, Stopwatch& stopwatch);

}  // namespace lumr::cli
