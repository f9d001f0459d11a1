// Dijkstra's shunting yard: an operator waits until one that binds less tightly shows that its operands are complete.
// Nothing recurses, so no formula can overflow the stack.
#include <lumr/io/formula/parser.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/suggestion.hpp>
#include <lumr/io/formula/tokens.hpp>

namespace lumr {
namespace {

constexpr std::size_t deepest_brackets = 200;

/// How tightly an operator binds, loosest first.
enum class Binding {
    question,  ///< A '?' whose ':' is still to come.
    choice,
    either,
    both,
    comparison,
    sum,
    product,  ///< And a leading minus: -x^2 is -(x^2).
    negation,
    power
};

Binding binding_of(const Token& token) {
    if (token.kind == TokenKind::sign) return Binding::sum;
    if (token.kind == TokenKind::comparison) return Binding::comparison;
    if (token.kind == TokenKind::logical) return token.meant == "&&" ? Binding::both : Binding::either;
    return token.meant == "^" ? Binding::power : Binding::product;
}

const FormulaOperation& function_named(std::string_view name) {
    std::vector<std::string_view> known;
    for (const auto& function : formula_functions()) {
        if (function.name == name) return function;
        known.push_back(function.name);
    }
    throw InputError(fmt::format("'{0}' is not a function (a product is {0} * (...)); {1}", name,  //
                                 suggestion(name, known)));
}

class Parser {
public:
    explicit Parser(std::string_view text) : tokens_(tokenise(text)) {}

    ParsedFormula parse() && {
        while (next_ < tokens_.size()) {
            read_operand();
            while (tokens_[next_].kind == TokenKind::close) close_bracket();
            read_operator();
        }
        return std::move(result_);
    }

private:
    struct Waiting {
        std::string_view symbol;
        Binding binding;
    };

    /// What lies within one pair of brackets, or outside all.
    struct Bracket {
        const FormulaOperation* function = nullptr;
        std::size_t arguments = 1;
        std::vector<Waiting> waiting = {};
    };

    std::vector<Waiting>& waiting() { return brackets_.back().waiting; }

    [[nodiscard]] bool is_last_waiting(Binding binding) {
        return !waiting().empty() && waiting().back().binding == binding;
    }

    /// Whether the operand that is being read starts with a '!'.
    [[nodiscard]] bool is_negating() {
        auto each = waiting().rbegin();
        while (each != waiting().rend() && each->binding > Binding::negation) ++each;
        return each != waiting().rend() && each->binding == Binding::negation;
    }

    /// Completes the waiting operators that bind more tightly than this.
    void complete_above(Binding binding) {
        while (!waiting().empty() && waiting().back().binding > binding) complete_last();
    }

    void complete_last() {
        result_.steps.emplace_back(&formula_operator(waiting().back().symbol));
        waiting().pop_back();
    }

    /// Signs, negations, opening brackets and calls, up to and including a number or a name.
    void read_operand() {
        for (;;) {
            bool negative = false;
            for (; tokens_[next_].kind == TokenKind::sign; ++next_) negative ^= tokens_[next_].meant == "-";
            if (negative) waiting().push_back({"negate", Binding::product});

            const Token& token = tokens_[next_++];
            if (token.kind == TokenKind::negation) {
                waiting().push_back({"!", Binding::negation});
                continue;
            }
            if (token.kind == TokenKind::number) {
                result_.steps.emplace_back(token.value);
                return;
            }
            if (token.kind == TokenKind::name && tokens_[next_].kind != TokenKind::open) return add_name(token.meant);
            open_bracket(token);
        }
    }

    void add_name(std::string_view name) {
        const std::size_t index = std::ranges::find(result_.names, name) - result_.names.begin();
        if (index == result_.names.size()) result_.names.emplace_back(name);
        result_.steps.emplace_back(FormulaName{index});
    }

    /// `token` is the bracket itself, or the name of the function before it.
    void open_bracket(const Token& token) {
        if (token.kind == TokenKind::end) throw InputError("the formula ends too soon; add the last operand");
        if (token.kind != TokenKind::name && token.kind != TokenKind::open)
            throw InputError(fmt::format("a number or a name must come before '{}'", token.written));
        brackets_.emplace_back();
        if (token.kind == TokenKind::name) {
            brackets_.back().function = &function_named(token.meant);
            ++next_;
        }
        if (brackets_.size() > deepest_brackets + 1) {
            throw InputError(fmt::format(
                "brackets nest deeper than the limit of {}; split the formula into definitions", deepest_brackets));
        }
    }

    void close_bracket() {
        if (brackets_.size() == 1) throw InputError("a ')' has no '('; add one or remove the other");
        end_argument();
        if (const auto* function = brackets_.back().function) call(*function, brackets_.back().arguments);
        brackets_.pop_back();
        ++next_;
    }

    void call(const FormulaOperation& function, std::size_t given) {
        if (function.role == FormulaOperation::Role::extreme) {
            result_.steps.insert(result_.steps.end(), given - 1, &function);  // min(a, min(b, c))
        } else if (given == function.arity) {
            result_.steps.emplace_back(&function);
        } else {
            throw InputError(fmt::format("{} takes {}, not {}{}", function.name,
                                         function.arity == 1 ? "one argument" : "two arguments", given,
                                         given > function.arity ? "; write decimals with a point, as in 0.5" : ""));
        }
    }

    void read_operator() {
        const Token& token = tokens_[next_];
        switch (token.kind) {
            case TokenKind::sign:
            case TokenKind::arithmetic:
            case TokenKind::comparison:
            case TokenKind::logical:
                add_binary(token.meant, binding_of(token));
                break;
            case TokenKind::question:
                complete_above(Binding::choice);
                waiting().push_back({"?:", Binding::question});
                break;
            case TokenKind::colon:
                complete_above(Binding::question);
                if (!is_last_waiting(Binding::question)) throw InputError("a ':' has no '?'; write condition ? a : b");
                waiting().back().binding = Binding::choice;
                break;
            case TokenKind::comma:
                if (brackets_.back().function == nullptr)
                    throw InputError("a comma only separates arguments; write decimals with a point, as in 0.5");
                end_argument();
                ++brackets_.back().arguments;
                break;
            case TokenKind::end:
                if (brackets_.size() > 1) throw InputError("a '(' is never closed; add a ')'");
                end_argument();
                break;
            default:
                refuse_juxtaposition(tokens_[next_ - 1].written, token.written);
        }
        ++next_;
    }

    /// Operators that bind alike go from left to right, but for powers.
    void add_binary(std::string_view symbol, Binding binding) {
        if (binding == Binding::comparison && is_negating())
            throw InputError("'!' would apply to the left side of the comparison alone; write !(x < 1), or (!a) == b");
        complete_above(binding);
        if (binding == Binding::comparison && is_last_waiting(binding))
            throw InputError("comparisons do not chain; write a range as 0 < x && x < 1");
        while (binding != Binding::power && !waiting().empty() && waiting().back().binding >= binding) complete_last();
        waiting().push_back({symbol, binding});
    }

    void end_argument() {
        complete_above(Binding::question);
        if (!waiting().empty()) throw InputError("a '?' has no ':'; write condition ? a : b");
    }

    [[noreturn]] static void refuse_juxtaposition(std::string_view left, std::string_view right) {
        if (right == "and" || right == "or") throw InputError("write && for 'and', and || for 'or'");
        if (left == "not") throw InputError("write ! for 'not'");
        if (right == "!") throw InputError("'!' stands before a condition, and means 'not'; write != for 'differs'");
        throw InputError(
            fmt::format("an operator is missing between '{}' and '{}'; write a product as 2 * x, and a call as sin(x)",
                        left, right));
    }

    std::vector<Token> tokens_;
    std::size_t next_ = 0;
    std::vector<Bracket> brackets_{1};
    ParsedFormula result_;
};

}  // namespace

ParsedFormula parse_formula(std::string_view text) {
    return Parser(text).parse();
}

}  // namespace lumr
