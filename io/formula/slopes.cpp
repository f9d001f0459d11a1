// The derivative of a formula by u, as more columns of the same evaluator. The rules are formulas themselves: in them
// a, b and c are an operation's arguments, y is its result, and da, db and dc are the arguments' slopes.
#include <lumr/io/formula/evaluator.hpp>

#include <algorithm>
#include <numbers>
#include <string_view>

namespace lumr {
namespace {

/// Of the operations that keep one of their arguments. No slope is computed with, so one that is not kept may be NaN.
const std::map<std::string_view, std::string_view>& chosen_slopes() {
    static const std::map<std::string_view, std::string_view> rules{
        {"?:", "a ? db : dc"}, {"min", "y - a ? db : da"}, {"max", "y - a ? db : da"}, {"radicand", "da"}};
    return rules;
}

/// Of all the others, by each argument. Those that only step have none.
const std::map<std::string_view, std::vector<std::string_view>>& partial_derivatives() {
    static const std::vector<std::string_view> of_power{"b ? b * a^(b - 1) : 0", "y ? y * log(a) : 0"};
    static const std::map<std::string_view, std::vector<std::string_view>> rules{
        {"+", {"1", "1"}},
        {"-", {"1", "-1"}},
        {"*", {"b", "a"}},
        {"/", {"1 / b", "-y / b"}},
        {"^", of_power},
        {"pow", of_power},
        {"negate", {"-1"}},
        {"abs", {"sign(a)"}},
        {"mod", {"1", "round((y - a) / b)"}},
        {"sin", {"cos(a)"}},
        {"cos", {"-sin(a)"}},
        {"tan", {"1 + y^2"}},
        {"asin", {"1 / sqrt(1 - a^2)"}},
        {"acos", {"-1 / sqrt(1 - a^2)"}},
        {"atan", {"1 / (1 + a^2)"}},
        {"atan2", {"b / (a^2 + b^2)", "-a / (a^2 + b^2)"}},
        {"sinh", {"cosh(a)"}},
        {"cosh", {"sinh(a)"}},
        {"tanh", {"1 - y^2"}},
        {"asinh", {"1 / hypot(a, 1)"}},
        {"acosh", {"1 / sinh(y)"}},
        {"atanh", {"1 / (1 - a^2)"}},
        {"exp", {"y"}},
        {"log", {"1 / a"}},
        {"ln", {"1 / a"}},
        {"log2", {"1 / (a * log(2))"}},
        {"log10", {"1 / (a * log(10))"}},
        {"sqrt", {"0.5 / y"}},
        {"cbrt", {"1 / (3 * y^2)"}},
        {"hypot", {"y ? a / y : 0", "y ? b / y : 0"}},
        {"erf", {"2 / sqrt(pi) * exp(-a^2)"}},
        {"erfc", {"-2 / sqrt(pi) * exp(-a^2)"}},
        {"!", {}},
        {"&&", {}},
        {"||", {}},
        {"sign", {}},
        {"floor", {}},
        {"ceil", {}},
        {"round", {}}};
    return rules;
}

/// The product of the chain rule, in which 0 beats infinity: sqrt(max(u, 0)) is level where u is negative.
FormulaOperation link_of_chain() {
    return pointwise<0, 1>("link", [](double a, double b) { return a == 0 || b == 0 ? 0 : a * b; });
}

bool equals(const Operand& operand, double number) {
    return operand == Operand(number);
}

}  // namespace

/// Finds the slopes of the inputs first, without recursion.
Operand FormulaEvaluator::slope_of(Column column) {
    const std::scoped_lock lock(mutex_);
    const auto is_known = [this](Column each) { return slopes_.contains(each); };
    for (std::vector pending{column}; !is_known(column);) {
        const Column next = pending.back();
        const Recipe recipe = recipe_of(next);  // A copy, as the list grows.
        using enum FormulaOperation::Role;
        if (is_known(next)) {
            pending.pop_back();
        } else if (!recipe.reads.u || recipe.operation.role == comparison || recipe.operation.role == datum) {
            slopes_.emplace(next, 0.0);
        } else if (std::ranges::all_of(recipe.inputs, is_known)) {
            slopes_.emplace(next, slope_from_inputs(next, recipe));
        } else {
            pending.insert(pending.end(), recipe.inputs.begin(), recipe.inputs.end());
        }
    }
    return slopes_.at(column);
}

Operand FormulaEvaluator::slope_from_inputs(Column column, const Recipe& recipe) {
    if (std::ranges::all_of(recipe.inputs, [this](Column input) { return equals(slopes_.at(input), 0); })) return 0.0;

    std::map<std::string, Operand> meanings{{"y", column}, {"pi", std::numbers::pi}};
    for (std::size_t i = 0; i < recipe.inputs.size(); ++i) {
        meanings.emplace(std::array{"a", "b", "c"}.at(i), as_operand(recipe.inputs[i]));
        meanings.emplace(std::array{"da", "db", "dc"}.at(i), slopes_.at(recipe.inputs[i]));
    }
    const auto by_rule = [&](std::string_view text) {
        const ParsedFormula rule = parse_formula(text);
        std::vector<Operand> operands;
        for (const std::string& name : rule.names) operands.push_back(meanings.at(name));
        return result_of(rule, operands);
    };
    if (const auto rule = chosen_slopes().find(recipe.operation.name); rule != chosen_slopes().end())
        return by_rule(rule->second);

    const auto& partials = partial_derivatives().at(recipe.operation.name);
    Operand sum = 0.0;
    for (std::size_t i = 0; i < partials.size(); ++i) {
        const Operand inner = slopes_.at(recipe.inputs[i]);
        if (equals(inner, 0)) continue;
        const Operand outer = by_rule(partials[i]);
        const Operand term = equals(inner, 1)   ? outer
                             : equals(outer, 1) ? inner
                                                : applied(link_of_chain(), {outer, inner});
        sum = equals(sum, 0) ? term : applied(formula_operator("+"), {sum, term});
    }
    return sum;
}

}  // namespace lumr
