// The words of a formula, as people write or paste them.
#pragma once

#include <string_view>
#include <vector>

namespace lumr {

enum class TokenKind {
    number,
    name,
    sign,
    negation,
    arithmetic,
    comparison,
    logical,
    question,
    colon,
    comma,
    open,
    close,
    end
};

struct Token {
    TokenKind kind;
    std::string_view written;
    std::string_view meant = written;  ///< The plain spelling: ^ for **.
    double value = 0;                  ///< Of a number.
};

/// The last token is `end`. They refer to `text`. Throws `InputError` with the cause and the right spelling.
std::vector<Token> tokenise(std::string_view text);

/// Whether a formula would read `text` as one name.
bool is_formula_name(std::string_view text);

}  // namespace lumr
