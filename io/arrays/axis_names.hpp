// What the name of a column or a dimension in a data file says about its job.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {

/// The position in `axis_letters` of the coordinate that a name such as "x", "Y (m)" or "latitude" stands for.
[[nodiscard]] std::optional<std::size_t> axis_named(std::string_view name);

/// Whether a name such as "index" or "row" stands for the numbers of a table's rows.
[[nodiscard]] bool names_an_index(std::string_view name);

}  // namespace lumr
