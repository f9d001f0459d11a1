// Single words and numbers, as people and programs write them.
#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

/// The numbers between these separators, as in "16x4" or "0.5,1"; none unless each part is one.
template <class Number>
std::vector<Number> parse_numbers(std::string_view text, std::string_view separators) {
    std::vector<Number> numbers;
    for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
        end = text.find_first_of(separators, start);
        const auto number = parse_number<Number>(text.substr(start, end - start));
        if (!number) return {};
        numbers.push_back(*number);
    }
    return numbers;
}

}  // namespace lumr
