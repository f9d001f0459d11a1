// The report of a solution, with what its problem file adds.
#pragma once

#include <lumr/io/problem_file.hpp>
#include <lumr/io/reports/report.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

/// But for the peak of memory. Every rank calls it.
[[nodiscard]] RunReport report_of(const ProblemFile& file, const Solution& solution);

}  // namespace lumr
