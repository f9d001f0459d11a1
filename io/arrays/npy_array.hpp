// NumPy's .npy files, versions 1 to 3 (numpy.lib.format): reals, integers and booleans, in either order of bytes and
// either order of indices.
#pragma once

#include <string_view>

#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

inline constexpr std::string_view npy_signature = "\x93NUMPY";

/// Room for the most values as doubles, and the longest header of version 1.
inline constexpr std::size_t most_npy_bytes = most_field_values * sizeof(double) + (1 << 16);

/// Throws `InputError`, for the caller to add the name of the file.
[[nodiscard]] StoredArray parse_npy_array(std::string_view bytes);

}  // namespace lumr
