// The convergence of several solves in one picture.
#pragma once

#include <string>

#include <lumr/io/pictures/chart.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

/// A chart of residuals against iterations, for `add_history` to fill and `save_chart` to draw.
[[nodiscard]] LineChart history_chart(std::string title);

/// That of Newton's method if the report has one, and otherwise that of the last linear solve.
void add_history(LineChart& chart, std::string name, const Report& report);

}  // namespace lumr
