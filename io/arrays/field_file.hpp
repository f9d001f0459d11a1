// Chooses the reader of a field's file, by its content and never by its name.
#pragma once

#include <string_view>

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

/// Errors start with the file's name.
[[nodiscard]] StoredArray read_field_file(const FieldSource& source);

/// The same for a file that is in memory, of any format but HDF5.
[[nodiscard]] StoredArray parse_field_file(std::string_view bytes, const FieldSource& source);

}  // namespace lumr
