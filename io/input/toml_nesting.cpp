#include <lumr/io/input/toml_nesting.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// The position of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
    const char quote = text[start];
    const std::string triple(3, quote);
    const std::string mark = text.substr(start).starts_with(triple) ? triple : std::string(1, quote);
    std::size_t i = start + mark.size();
    while (i < text.size() && !text.substr(i).starts_with(mark)) i += quote == '"' && text[i] == '\\' ? 2 : 1;
    // A long string's own last characters may be quotes.
    return mark == triple ? std::min(text.find_first_not_of(quote, i), text.size()) - 1 : i;
}

}  // namespace

void check_toml_nesting(std::string_view text, const std::string& name) {
    std::size_t brackets = 0;
    std::size_t parts = 1;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (c == '"' || c == '\'') i = end_of_string(text, i);
        if (c == '#') i = std::min(text.find('\n', i), text.size()) - 1;
        if (c == '[' || c == '{') ++brackets;
        if ((c == ']' || c == '}') && brackets > 0) --brackets;
        if (c == '.') ++parts;
        if (c == '=' || c == ',' || c == '\n') parts = 1;
        if (std::max(brackets, parts) > deepest_toml) {
            throw InputError(fmt::format("{}:{}: brackets or dotted keys nest deeper than the limit of {}; {}", name,
                                         std::ranges::count(text.substr(0, i), '\n') + 1, deepest_toml,
                                         "check the quotes and brackets here and before"));
        }
    }
}

std::string with_plain_spaces(std::string_view text) {
    constexpr auto spaces = std::to_array<std::string_view>({"\u00a0", "\u2007", "\u2009", "\u202f"});
    std::string result;
    result.reserve(text.size());
    for (std::size_t i = 0; i < text.size();) {
        const auto space = std::ranges::find_if(spaces, [&](auto each) { return text.substr(i).starts_with(each); });
        if (space != spaces.end()) {
            result += ' ';
            i += space->size();
            continue;
        }
        std::size_t end = i + 1;
        if (text[i] == '"' || text[i] == '\'') end = end_of_string(text, i) + 1;
        if (text[i] == '#') end = std::min(text.find('\n', i), text.size());
        result += text.substr(i, end - i);
        i = end;
    }
    return result;
}

}  // namespace lumr
