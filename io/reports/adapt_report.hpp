// The report of a run with adaptive refinement: that of its last solve, then the steps and the final map.
#pragma once

#include <string>

#include <lumr/io/reports/report.hpp>
#include <lumr/solvers/adapt.hpp>

namespace lumr {

/// A run that missed its goal has not `converged`, even if its last solve has.
[[nodiscard]] std::string to_json(const RunReport& run, const AdaptGoal& goal, const Adaptation& adaptation);

/// Ends with the lines of `[domain]` that give the final map.
[[nodiscard]] std::string summary(const RunReport& run, const AdaptGoal& goal, const Adaptation& adaptation);

}  // namespace lumr
