// A limit on the depth of a TOML document. toml++ recurses over the parts of a dotted key without one.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lumr {

/// The most brackets around a value, and the most parts in a dotted key.
inline constexpr std::size_t deepest_toml = 32;

/// Throws an `InputError` that gives `name` and the line. Other faults are left to the parser.
void check_toml_nesting(std::string_view text, const std::string& name);

}  // namespace lumr
