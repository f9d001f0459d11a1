#include <lumr/io/formula/tokens.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

constexpr std::size_t longest_formula = 10'000;

/// A longer spelling comes before any that it starts with. The Unicode ones come with text pasted from documents.
constexpr auto symbols = std::to_array<Token>({
    {TokenKind::sign, "+"},
    {TokenKind::sign, "-"},
    {TokenKind::sign, "\u2212", "-"},
    {TokenKind::sign, "\u2013", "-"},
    {TokenKind::arithmetic, "**", "^"},
    {TokenKind::arithmetic, "^"},
    {TokenKind::arithmetic, "*"},
    {TokenKind::arithmetic, "\u00d7", "*"},
    {TokenKind::arithmetic, "\u00b7", "*"},
    {TokenKind::arithmetic, "/"},
    {TokenKind::comparison, "<="},
    {TokenKind::comparison, ">="},
    {TokenKind::comparison, "=="},
    {TokenKind::comparison, "!="},
    {TokenKind::comparison, "<"},
    {TokenKind::comparison, ">"},
    {TokenKind::comparison, "\u2264", "<="},
    {TokenKind::comparison, "\u2265", ">="},
    {TokenKind::comparison, "\u2260", "!="},
    {TokenKind::logical, "&&"},
    {TokenKind::logical, "||"},
    {TokenKind::negation, "!"},
    {TokenKind::question, "?"},
    {TokenKind::colon, ":"},
    {TokenKind::comma, ","},
    {TokenKind::open, "("},
    {TokenKind::close, ")"},
    {TokenKind::name, "\u03c0", "pi"},
});

constexpr auto blank_characters =
    std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\u00a0", "\u2009", "\u202f"});

constexpr auto remedies = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"=", "a formula cannot assign; compare with ==, <= or >=, as in x == 1"},
    {"&", "write && for 'and'"},
    {"|", "write || for 'or', and abs(x) for a magnitude"},
    {"~", "write ! for 'not'"},
    {"%", "write mod(a, b) for a remainder"},
    {"[", "group with round brackets"},
    {"{", "group with round brackets"},
    {"\u00b2", "write ^2"},
    {"\u00b3", "write ^3"},
});

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_name_character(char c) {
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

[[noreturn]] void refuse_character(std::string_view text) {
    const auto continues = [](char byte) { return (byte & 0xC0) == 0x80; };  // The later bytes of a UTF-8 character.
    const std::string_view character(text.begin(), std::find_if_not(text.begin() + 1, text.end(), continues));
    std::string_view remedy = "use numbers, ASCII names, brackets and + - * / ^";
    for (const auto& [written, its_remedy] : remedies) {
        if (written == character) remedy = its_remedy;
    }
    throw InputError(fmt::format("'{}' is not understood: {}", character, remedy));
}

Token leading_number(std::string_view text) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const std::string_view written(text.data(), end);
    if (error == std::errc::invalid_argument) refuse_character(text);
    if (error != std::errc{}) throw InputError(fmt::format("{} is beyond double precision; rescale it", written));
    return {TokenKind::number, written, written, value};
}

Token leading_token(std::string_view text) {
    if (is_digit(text[0]) || text[0] == '.') return leading_number(text);
    if (is_name_character(text[0])) {
        return {TokenKind::name, {text.begin(), std::ranges::find_if_not(text, is_name_character)}};
    }
    for (const auto& symbol : symbols) {
        if (text.starts_with(symbol.written)) return symbol;
    }
    refuse_character(text);
}

}  // namespace

std::vector<Token> tokenise(std::string_view text) {
    if (text.size() > longest_formula) {
        throw InputError(
            fmt::format("the formula is over the limit of {} bytes; split it into definitions", longest_formula));
    }
    std::vector<Token> tokens;
    while (!text.empty()) {
        const auto* blank = std::ranges::find_if(blank_characters, [&](auto each) { return text.starts_with(each); });
        if (blank == blank_characters.end()) tokens.push_back(leading_token(text));
        text.remove_prefix(blank == blank_characters.end() ? tokens.back().written.size() : blank->size());
    }
    if (tokens.empty()) throw InputError("the formula is empty; write a number or an expression in x and y");
    tokens.push_back({TokenKind::end, ""});
    return tokens;
}

bool is_formula_name(std::string_view text) {
    return !text.empty() && !is_digit(text[0]) && std::ranges::all_of(text, is_name_character);
}

}  // namespace lumr
