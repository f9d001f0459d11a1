// Tables with a row for each cell: its centre's coordinates and its value. Rows and columns may be in any order.
#pragma once

#include <optional>

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/arrays/number_table.hpp>
#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

/// None unless the header names coordinates. Cells without a row have no data. Throws `InputError` if the points are
/// not those of a grid, or if several columns could hold the values.
[[nodiscard]] std::optional<StoredArray> array_from_coordinates(const NumberTable& table, const FieldSource& source);

/// How many columns, two or three, hold every point of a grid once, as coordinates would, whatever the header says; or
/// 0.
[[nodiscard]] std::size_t columns_like_coordinates(const NumberTable& table);

}  // namespace lumr
