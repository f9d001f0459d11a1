// What is done to TOML text before toml++ sees it. Both steps must tell strings and comments from the rest.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lumr {

/// The most brackets around a value, and the most parts in a dotted key, over which toml++ recurses without a limit.
inline constexpr std::size_t deepest_toml = 32;

/// Throws an `InputError` that gives `name` and the line. Other faults are left to the parser.
void check_toml_nesting(std::string_view text, const std::string& name);

/// With plain spaces for the no-break ones that pasting from a page brings. Strings are left as they are.
[[nodiscard]] std::string with_plain_spaces(std::string_view text);

}  // namespace lumr
