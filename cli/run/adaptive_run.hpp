// A problem's run with adaptive refinement, as the commands see it.
#pragma once

#include <lumr/io/problem_file.hpp>
#include <lumr/solvers/adapt.hpp>

namespace lumr::cli {

/// Shows progress, and prints nothing else.
Adaptation adapt_with_progress(const ProblemFile& file, const AdaptGoal& goal);

/// Also prints the last solve's warnings, and why the goal was not met.
Adaptation adapt_problem(const ProblemFile& file, const AdaptGoal& goal);

}  // namespace lumr::cli
