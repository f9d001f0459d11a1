// TIFF and BigTIFF files, by libtiff: one grey image, or a stack of them with a page for each layer. A GeoTIFF's
// extent and its mark for missing data count.
#pragma once

#include <string_view>

#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

inline constexpr std::size_t most_tiff_pages = 1 << 16;
/// Room for the most values as doubles, and for the pages' directories.
inline constexpr std::size_t most_tiff_bytes = most_field_values * sizeof(double) + most_tiff_pages * 1024;

/// By the first bytes of a file.
[[nodiscard]] bool is_tiff(std::string_view start);

/// Throws `InputError`, for the caller to add the name of the file.
[[nodiscard]] StoredArray parse_tiff_stack(std::string_view bytes);

}  // namespace lumr
