// The figures of a transient run against time, a row for each output time.
#pragma once

#include <string>

#include <lumr/solvers/report.hpp>

namespace lumr {

/// A table for people, of a few rows spread over the run. The report must have an `evolution`, here and below.
[[nodiscard]] std::string series_text(const Report& report, int dimension);

/// Every row, under the keys t, probe_1, ..., outflow_NAME, ..., min, max and integral. They are there without a row
/// too.
[[nodiscard]] std::string series_csv(const Report& report);

}  // namespace lumr
