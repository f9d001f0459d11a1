// From an array as its file stores it to cells in the problem's space: which axis is which, which way each runs, and
// where it lies. What the file does not say comes from the field's keys, and then from the domain.
#pragma once

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/arrays/stored_array.hpp>
#include <lumr/io/field_summary.hpp>
#include <lumr/io/fields/field_grid.hpp>

namespace lumr {

struct PlacedField {
    FieldGrid grid;
    FieldSummary summary;
    std::optional<double> mark;  ///< What the file has where there are no data, if that is a number.
};

/// "[0, 1] x [0, 2]"
[[nodiscard]] std::string extent_in_words(const FieldSummary& field);

/// Throws an `InputError` that starts with the file's name if the array does not suit the problem or the keys.
[[nodiscard]] PlacedField place_field(StoredArray array, const FieldSource& source);

}  // namespace lumr
