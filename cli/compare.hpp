// The companion papers' tables, recomputed. A row has the paper, table, case, method, published, computed and agrees.
#pragma once

#include <functional>
#include <string_view>

#include <lumr/io/sheet.hpp>

namespace lumr::cli {

/// With `small`, each takes its cheapest cases only.
Sheet compare_formaggia(bool small, const std::function<void(std::string_view)>& progress);
Sheet compare_sala(bool small, const std::function<void(std::string_view)>& progress);
Sheet compare_vassilevski(bool small, const std::function<void(std::string_view)>& progress);
Sheet compare_balancing(bool small, const std::function<void(std::string_view)>& progress);

}  // namespace lumr::cli
