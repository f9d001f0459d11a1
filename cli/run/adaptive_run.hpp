// A problem's run with adaptive refinement, as the commands see it.
#pragma once

#include <lumr/io/problem_file.hpp>
#include <lumr/solvers/adapt.hpp>

namespace lumr::cli {

/// Shows progress. Prints the last solve's warnings, and why the goal was not met.
Adaptation adapt_problem(const ProblemFile& file, const AdaptGoal& goal);

}  // namespace lumr::cli
