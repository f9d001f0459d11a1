// What else a field's file could mean. Each adds to the array's `doubts`, with the key that would settle it.
#pragma once

#include <lumr/io/arrays/stored_array.hpp>
#include <lumr/io/fields/field_grid.hpp>

namespace lumr {

/// For an array without coordinates, whose shape the problem file has not confirmed.
void doubt_shape(const FieldGrid& grid, StoredArray& array);

/// If the lowest value is one that by custom stands for none.
void doubt_lowest(double lowest, StoredArray& array);

}  // namespace lumr
