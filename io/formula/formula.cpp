#include <lumr/io/formula/formula.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/io/files/suggestion.hpp>
#include <lumr/io/formula/tokens.hpp>

namespace lumr {
namespace {

constexpr std::size_t longest_chain = 1000;  // Of definitions, which are resolved by recursion.

/// Where it stands and its text, on one line of bearable length.
std::string label_of(const Formula& formula) {
    constexpr std::size_t longest = 120;
    std::string text = formula.text;
    std::ranges::replace(text, '\n', ' ');
    const auto is_ascii = [](char c) { return (c & 0x80) == 0; };  // A cut there splits no character.
    if (text.size() > longest)
        text = std::string(text.begin(), std::find_if(text.begin() + longest, text.end(), is_ascii)) + " ...";
    return fmt::format("{} = \"{}\"", formula.where, text);
}

void check_chain(std::size_t length, const Formula& formula) {
    if (length <= longest_chain) return;
    throw InputError(fmt::format("{}: this is in a chain of definitions longer than the limit of {}; merge some",
                                 label_of(formula), longest_chain));
}

/// Does `work`, and blames its errors on the formula.
template <class Work>
auto blaming(const Formula& formula, Work work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", label_of(formula), error.what()));
    }
}

}  // namespace

FormulaScope::FormulaScope(const Definitions& definitions, const Fields& fields, const Position& reach, int dimension)
    : evaluator_(std::make_shared<FormulaEvaluator>(reach, dimension)),
      names_{{"x", Column::x}, {"pi", std::numbers::pi}} {
    if (dimension > 1) names_.emplace("y", Column::y);
    const auto add_unless_taken = [&](const std::string& name, Column variable) {
        if (!definitions.contains(name) && !fields.contains(name)) names_.emplace(name, variable);
    };
    if (dimension > 2) add_unless_taken("z", Column::z);
    add_unless_taken("t", Column::t);
    add_unless_taken("u", Column::u);
    for (const auto& [name, field] : fields) {
        check_new_name(name, field.values.label().empty() ? "a field" : field.values.label());
        names_.emplace(name, evaluator_->add(field));
    }
    for (const auto& [name, formula] : definitions) check_new_name(name, formula.where);
    std::vector<std::string> waiting;
    for (const auto& definition : definitions) define(definition.first, definitions, waiting);
}

void FormulaScope::check_new_name(const std::string& name, const std::string& where) const {
    if (!is_formula_name(name)) {
        throw InputError(fmt::format(
            "{}: formulas could not use the name '{}'; use ASCII letters, digits and _, with no digit first", where,
            name));
    }
    if (names_.contains(name)) {
        throw InputError(fmt::format("{}: '{}' already has a meaning; choose another name", where, name));
    }
}

/// Defines `name` after all that it uses. `waiting` is the chain of definitions that led here.
void FormulaScope::define(const std::string& name, const Definitions& definitions, std::vector<std::string>& waiting) {
    if (names_.contains(name) || !definitions.contains(name)) return;
    const Formula& formula = definitions.at(name);
    if (const auto start = std::ranges::find(waiting, name); start != waiting.end()) {
        throw InputError(fmt::format("{}: the definitions form a cycle, {} -> {}; write one without the others",
                                     label_of(formula), fmt::join(start, waiting.end(), " -> "), name));
    }
    waiting.push_back(name);
    check_chain(waiting.size(), formula);
    std::size_t below = 0;
    for (const auto& used : blaming(formula, [&] { return parse_formula(formula.text).names; })) {
        define(used, definitions, waiting);
        below = std::max(below, chains_[used]);
    }
    chains_[name] = below + 1;
    check_chain(below + 1, formula);
    waiting.pop_back();
    names_.emplace(name, bind(formula, definitions));
}

Operand FormulaScope::look_up(const std::string& name, const Definitions& definitions) const {
    if (const auto found = names_.find(name); found != names_.end()) return found->second;
    if (name == "y" || name == "z")
        throw InputError(fmt::format("'{0}' is not defined, as [domain] has no {0}; add {0} = [0, 1] there", name));
    // The nearest name is t, which is the wrong guess for a temperature.
    if (const auto t = names_.find("t"); name == "T" && t != names_.end() && t->second == Operand(Column::t))
        throw InputError("'T' is not defined; the solution is u, and the time is t");
    if (name == "e") throw InputError("'e' is not defined; write exp(x) for e^x");
    if (std::ranges::count(formula_functions(), name, &FormulaOperation::name) > 0) {
        throw InputError(fmt::format("{0} is a function; call it with brackets, as in {0}(x)", name));
    }
    std::vector<std::string_view> known;
    for (const auto& each : names_) known.emplace_back(each.first);
    for (const auto& each : definitions) {
        if (!names_.contains(each.first)) known.emplace_back(each.first);
    }
    throw InputError(fmt::format("'{}' is not under [definitions] or [fields]; {}", name, suggestion(name, known)));
}

/// The formula's value if it has just one, or else its column. `definitions` only serves to suggest names.
Operand FormulaScope::bind(const Formula& formula, const Definitions& definitions) const {
    return blaming(formula, [&]() -> Operand {
        const ParsedFormula parsed = parse_formula(formula.text);
        std::vector<Operand> operands;
        for (const auto& name : parsed.names) operands.push_back(look_up(name, definitions));
        return evaluator_->add(parsed, operands);
    });
}

Coefficient FormulaScope::compile(const Formula& formula) const {
    const Operand result = bind(formula, {});
    if (const auto* value = std::get_if<double>(&result)) {
        if (!std::isfinite(*value)) {
            throw InputError(fmt::format("{} is {}; it must be finite", label_of(formula),
                                         std::isnan(*value) ? "not a number (NaN)" : "infinite"));
        }
        return Coefficient(*value).labelled(label_of(formula));
    }
    const Column column = std::get<Column>(result);
    Coefficient values = values_of(column).labelled(label_of(formula));
    if (values.reads().u) values = values.with_slope(values_of(evaluator_->slope_of(column)).labelled(values.label()));
    auto bounds = evaluator_->bounds_program(column);
    return bounds ? features::with_bounds(values, std::move(*bounds)) : values;
}

Coefficient FormulaScope::values_of(const Operand& operand) const {
    if (const auto* value = std::get_if<double>(&operand)) return *value;
    const Column column = std::get<Column>(operand);
    const auto over_arrays = [evaluator = evaluator_, column](const PointArrays& points, Coefficient::Values values) {
        evaluator->evaluate(column, points, values);
    };
    return Coefficient::in_any_dimension(over_arrays, evaluator_->reads_of(column));
}

}  // namespace lumr
