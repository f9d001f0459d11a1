// ESRI ASCII grids (.asc): a header of keywords in any case and order, then the values from the top left, on lines of
// any length. GDAL's `dx` and `dy` may stand for `cellsize`.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lumr/io/arrays/number_table.hpp>
#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

[[nodiscard]] bool has_esri_header(std::string_view text);

/// None unless `text` has such a header after the lines that `layout` skips. Throws an `InputError` that gives `name`.
[[nodiscard]] std::optional<StoredArray> parse_esri_grid(std::string_view text, const std::string& name,
                                                         TableLayout layout);

}  // namespace lumr
