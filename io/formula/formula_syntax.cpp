#include <lumr/io/formula/formula_syntax.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/suggestion.hpp>
#include <lumr/io/formula/formula_functions.hpp>

namespace lumr {
namespace {

constexpr std::size_t longest_formula = 10'000;  // muParser takes twice this, and translation lengthens the names.
constexpr std::size_t deepest_brackets = 200;

enum class TokenKind { number, name, sign, arithmetic, comparison, logical, question, colon, comma, open, close, end };

struct Token {
    TokenKind kind;
    std::string_view written;
    std::string_view meant = written;
};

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
    {"!", "write != for 'differs', and (condition) == 0 for 'not'"},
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
    return {TokenKind::number, written};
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

const FormulaFunction& function_named(std::string_view name) {
    std::vector<std::string_view> known;
    for (const auto& function : formula_functions()) {
        if (function.name == name) return function;
        known.push_back(function.name);
    }
    throw InputError(fmt::format("'{0}' is not a function (a product is {0} * (...)); {1}", name,  //
                                 suggestion(name, known)));
}

/// Walks the tokens once, as operands with operators between them.
class Translator {
public:
    explicit Translator(std::string_view text) : tokens_(tokenise(text)) {}

    Translation translate() && {
        while (next_ < tokens_.size()) {
            operand();
            while (tokens_[next_].kind == TokenKind::close) close_bracket();
            operation();
        }
        return std::move(result_);
    }

private:
    /// The state inside one pair of brackets. A clause is a stretch between any of && || ? : and commas.
    struct Group {
        const FormulaFunction* function = nullptr;
        int arguments = 1;
        int open_questions = 0;
        bool clause_compares = false;
    };

    void emit(std::string_view text) { result_.expression.append(text); }

    /// Signs, opening brackets and calls, up to and including a number or a name.
    void operand() {
        for (;;) {
            signs();
            const Token& token = tokens_[next_++];
            if (token.kind == TokenKind::number) return emit(token.meant);
            if (token.kind == TokenKind::name && tokens_[next_].kind != TokenKind::open) return variable(token.meant);
            if (token.kind == TokenKind::name) {
                groups_.push_back({.function = &function_named(token.meant)});
                result_.expression += token.meant;
                ++next_;
            } else if (token.kind == TokenKind::open) {
                groups_.emplace_back();
            } else {
                throw InputError(token.kind == TokenKind::end
                                     ? "the formula ends too soon; add the last operand"
                                     : fmt::format("a number or a name must come before '{}'", token.written));
            }
            if (groups_.size() > deepest_brackets + 1) {
                throw InputError(fmt::format(
                    "brackets nest deeper than the limit of {}; split the formula into definitions", deepest_brackets));
            }
            emit("(");
        }
    }

    /// muParser takes one sign at most.
    void signs() {
        bool negative = false;
        for (; tokens_[next_].kind == TokenKind::sign; ++next_) negative ^= tokens_[next_].meant == "-";
        if (negative) emit("-");
    }

    void variable(std::string_view name) {
        const std::size_t index = std::ranges::find(result_.names, name) - result_.names.begin();
        if (index == result_.names.size()) result_.names.emplace_back(name);
        emit(placeholder(index));
    }

    void close_bracket() {
        if (groups_.size() == 1) throw InputError("a ')' has no '('; add one or remove the other");
        end_argument();
        if (const auto* function = groups_.back().function) check_arguments(*function, groups_.back().arguments);
        groups_.pop_back();
        emit(tokens_[next_++].meant);
    }

    static void check_arguments(const FormulaFunction& function, int given) {
        if (std::holds_alternative<FormulaFunction::Variadic>(function.call)) return;
        const int wanted = std::holds_alternative<FormulaFunction::Unary>(function.call) ? 1 : 2;
        if (given == wanted) return;
        throw InputError(fmt::format("{} takes {}, not {}{}", function.name,
                                     wanted == 1 ? "one argument" : "two arguments", given,
                                     given > wanted ? "; write decimals with a point, as in 0.5" : ""));
    }

    void operation() {
        const Token& token = tokens_[next_];
        Group& group = groups_.back();
        switch (token.kind) {
            case TokenKind::sign:
            case TokenKind::arithmetic:
                break;
            case TokenKind::comparison:
                if (std::exchange(group.clause_compares, true)) {
                    throw InputError("comparisons do not chain; write a range as 0 < x && x < 1");
                }
                break;
            case TokenKind::logical:
                end_clause();
                break;
            case TokenKind::question:
                end_clause();
                ++group.open_questions;
                break;
            case TokenKind::colon:
                end_clause();
                if (--group.open_questions < 0) throw InputError("a ':' has no '?'; write condition ? a : b");
                break;
            case TokenKind::comma:
                if (group.function == nullptr) {
                    throw InputError("a comma only separates arguments; write decimals with a point, as in 0.5");
                }
                end_argument();
                ++group.arguments;
                break;
            case TokenKind::end:
                if (groups_.size() > 1) throw InputError("a '(' is never closed; add a ')'");
                end_argument();
                break;
            default:
                refuse_juxtaposition(tokens_[next_ - 1].written, token.written);
        }
        emit(tokens_[next_++].meant);
    }

    [[noreturn]] static void refuse_juxtaposition(std::string_view left, std::string_view right) {
        if (right == "and" || right == "or") throw InputError("write && for 'and', and || for 'or'");
        throw InputError(
            fmt::format("an operator is missing between '{}' and '{}'; write a product as 2 * x, and a call as sin(x)",
                        left, right));
    }

    void end_clause() { groups_.back().clause_compares = false; }

    void end_argument() {
        end_clause();
        if (groups_.back().open_questions > 0) throw InputError("a '?' has no ':'; write condition ? a : b");
    }

    std::vector<Token> tokens_;
    std::size_t next_ = 0;
    std::vector<Group> groups_{1};
    Translation result_;
};

}  // namespace

std::string placeholder(std::size_t index) {
    return fmt::format("v{}", index);
}

bool is_formula_name(std::string_view text) {
    return !text.empty() && !is_digit(text[0]) && std::ranges::all_of(text, is_name_character);
}

Translation translate_formula(std::string_view text) {
    return Translator(text).translate();
}

}  // namespace lumr
