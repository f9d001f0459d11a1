#include <lumr/io/files/words.hpp>

#include <algorithm>

namespace lumr {

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return result;
}

std::string_view trimmed(std::string_view text, std::string_view these) {
    text.remove_prefix(std::min(text.find_first_not_of(these), text.size()));
    return text.substr(0, text.find_last_not_of(these) + 1);
}

std::string printable(std::string_view text) {
    std::string result(text);
    const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 0x7F; };
    std::ranges::replace_if(result, is_control, ' ');
    return result;
}

std::optional<double> parse_datum(std::string text) {
    for (char& c : text) c = c == 'D' || c == 'd' ? 'e' : c;
    return parse_number<double>(text);
}

}  // namespace lumr
