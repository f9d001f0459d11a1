// Single words and numbers, as people and programs write them.
#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// Changes ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

/// Without any of `these` at either end.
std::string_view trimmed(std::string_view text, std::string_view these = " \t");

/// With blanks for control characters, so that a name from a file stays on its line and cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// The number, if the text is a finite one and nothing more, blanks aside. It may start with a plus.
template <class Number>
std::optional<Number> parse_number(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
    return number;
}

/// The same for a number in a file of data, where Fortran's D may mark the exponent.
std::optional<double> parse_datum(std::string text);

/// "16x4", or "8" for both.
std::optional<Counts> parse_counts(std::string_view text);

}  // namespace lumr
