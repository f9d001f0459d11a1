// What to change where a problem asks too much of double precision.
#pragma once

#include <string>
#include <vector>

#include <lumr/solvers/report.hpp>
#include <lumr/tiles/model/model.hpp>
#include <lumr/tiles/model/row_scales.hpp>

namespace lumr {

/// Warnings for a finished report: the likely causes if the solve failed, and outflows that rounding spoils.
std::vector<std::string> precision_advice(const Model& model, const RowScales& scales, const Report& report);

}  // namespace lumr
