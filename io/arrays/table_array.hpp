// What a text table means as a field: a picture, perhaps with labels on its rows and columns; a list of points; or one
// list of values. A column is set aside only on the word of a header or of `shape`. What merely looks like labels or
// coordinates stays data, with a doubt.
#pragma once

#include <string_view>

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

/// `text` comes from `decode_text`. Throws an `InputError` that gives the file's name.
[[nodiscard]] StoredArray parse_table_array(std::string_view text, const FieldSource& source);

}  // namespace lumr
