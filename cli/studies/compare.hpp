// The companion papers' tables, recomputed.
#pragma once

#include <functional>
#include <string_view>

#include <lumr/io/reports/sheet.hpp>

namespace lumr::cli {

/// Told of each case before it runs.
using CaseProgress = std::function<void(std::string_view)>;

/// With `small`, each takes its cheapest cases only.
Sheet compare_formaggia(bool small, const CaseProgress& progress);
Sheet compare_sala(bool small, const CaseProgress& progress);
Sheet compare_vassilevski(bool small, const CaseProgress& progress);
Sheet compare_balancing(bool small, const CaseProgress& progress);

}  // namespace lumr::cli
