#include <lumr/io/formula/evaluator.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>

#include <lumr/core/error.hpp>
#include <lumr/io/formula/column_workspace.hpp>
#include <lumr/io/formula/rounding.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

constexpr std::size_t most_points_at_once = 2048;  // Bounds the memory of the columns.
constexpr int highest_power_by_products = 8;       // The rounding error grows with the exponent.

bool is_number(const Operand& operand) {
    return std::holds_alternative<double>(operand);
}

bool is_whole_number(const Operand& operand) {
    const auto* value = std::get_if<double>(&operand);
    return value != nullptr && *value == std::floor(*value);
}

bool is_small_whole_number(const Operand& operand) {
    return is_whole_number(operand) && std::get<double>(operand) >= 1 &&
           std::get<double>(operand) <= highest_power_by_products;
}

double fold(const FormulaOperation& operation, const std::vector<Operand>& numbers) {
    std::vector<double> arguments;
    for (const Operand& each : numbers) arguments.push_back(std::get<double>(each));
    return operation.at(arguments);
}

}  // namespace

FormulaEvaluator::FormulaEvaluator(const Position& reach, int dimension) : dimension_(dimension) {
    for (int axis = 0; axis < max_axes; ++axis) recipes_.push_back({.axes = 1U << axis, .reads = {.position = true}});
    recipes_.push_back({.axes = 0, .reads = {.position = false, .t = true}});
    recipes_.push_back({.axes = Recipe::all_axes, .reads = {.position = false, .u = true}});
    for (std::size_t axis = 0; axis < max_axes; ++axis)
        roundings_.emplace(Column{axis}, applied(coordinate_rounding(reach[axis]), {Column{axis}}));
}

FormulaEvaluator::~FormulaEvaluator() = default;

Column FormulaEvaluator::add(const FormulaField& field) {
    const std::scoped_lock lock(mutex_);
    return fields_.emplace(read(field.values), field).first->first;
}

Column FormulaEvaluator::read(const Coefficient& values) {
    const auto sample = [values, dimension = dimension_](const double* const* at, std::span<double> result) {
        PointArrays points;
        for (int axis = 0; axis < dimension; ++axis) points.along[axis] = {at[axis], result.size()};
        values.evaluate(points, result);
    };
    const FormulaOperation reading{"field " + std::to_string(recipes_.size()), static_cast<std::size_t>(dimension_),
                                   sample, FormulaOperation::Role::datum};
    std::vector coordinates{Column::x, Column::y, Column::z};
    coordinates.resize(dimension_);
    return readings_.emplace(find_or_add({Recipe::all_axes, reading, std::move(coordinates)}), values).first->first;
}

Operand FormulaEvaluator::add(const ParsedFormula& formula, const std::vector<Operand>& names) {
    const std::scoped_lock lock(mutex_);
    return result_of(formula, names);
}

Reads FormulaEvaluator::reads_of(Column column) {
    const std::scoped_lock lock(mutex_);
    return recipe_of(column).reads;
}

Operand FormulaEvaluator::as_operand(Column column) const {
    const Recipe& recipe = recipe_of(column);
    return column > Column::u && recipe.inputs.empty() ? Operand(recipe.operation.at({})) : column;
}

Operand FormulaEvaluator::result_of(const ParsedFormula& formula, const std::vector<Operand>& names) {
    std::vector<Operand> stack;
    for (const auto& step : formula.steps) {
        if (const auto* number = std::get_if<double>(&step)) {
            stack.emplace_back(*number);
        } else if (const auto* name = std::get_if<FormulaName>(&step)) {
            stack.push_back(names[name->index]);
        } else {
            const FormulaOperation& operation = *std::get<const FormulaOperation*>(step);
            const auto top = std::span(stack).last(operation.arity);
            const Operand result = combine(operation, {top.begin(), top.end()});
            stack.resize(stack.size() - operation.arity);
            stack.push_back(result);
        }
    }
    return stack.back();
}

void FormulaEvaluator::let_test_see_gaps(const FormulaOperation& operation, std::vector<Operand>& operands) {
    if (is_number(operands[0]) == is_number(operands[1])) return;
    const std::size_t side = is_number(operands[0]) ? 1 : 0;
    const auto field = fields_.find(std::get<Column>(operands[side]));
    if (field == fields_.end() || !field->second.as_tested) return;
    const auto holds = [operation, side, number = std::get<double>(operands[1 - side])](double value) {
        const double result = operation.at(side == 0 ? std::array{value, number} : std::array{number, value});
        return operation.role == FormulaOperation::Role::extreme ? result == value : result != 0;
    };
    operands[side] = read(field->second.as_tested(holds));
}

Operand FormulaEvaluator::combine(const FormulaOperation& operation, std::vector<Operand> operands) {
    if ((operation.name == "^" || operation.name == "pow") && is_small_whole_number(operands[1])) {
        return whole_power(operands[0], static_cast<int>(std::get<double>(operands[1])));
    }
    if (operation.role == FormulaOperation::Role::comparison || operation.role == FormulaOperation::Role::extreme)
        let_test_see_gaps(operation, operands);
    if (operation.role == FormulaOperation::Role::comparison) {
        const Operand order = applied(order_within_rounding(),
                                      {operands[0], operands[1], rounding_of(operands[0]), rounding_of(operands[1])});
        return applied(operation, {order, 0.0});
    }
    if (operation.role == FormulaOperation::Role::root && (operation.arity == 1 || !is_whole_number(operands[1]))) {
        operands[0] = applied(radicand_within_rounding(), {operands[0], rounding_of(operands[0])});
    }
    return applied(operation, operands);
}

/// Finds the roundings of the inputs first, without recursion.
Operand FormulaEvaluator::rounding_of(const Operand& operand) {
    if (is_number(operand)) return applied(own_rounding(), {operand});
    const auto is_known = [this](Column column) { return roundings_.contains(column); };
    for (std::vector pending{std::get<Column>(operand)}; !is_known(std::get<Column>(operand));) {
        const Column next = pending.back();
        const Recipe recipe = recipe_of(next);  // A copy, as the list grows.
        if (is_known(next)) {
            pending.pop_back();
        } else if (recipe.operation.role == FormulaOperation::Role::datum || recipe.inputs.empty()) {
            roundings_.emplace(next, applied(own_rounding(), {next}));
        } else if (std::ranges::all_of(recipe.inputs, is_known)) {
            std::vector<Operand> given{next};
            given.insert(given.end(), recipe.inputs.begin(), recipe.inputs.end());
            for (const Column input : recipe.inputs) given.push_back(roundings_.at(input));
            roundings_.emplace(next, applied(rounding_through(recipe.operation), given));
        } else {
            pending.insert(pending.end(), recipe.inputs.begin(), recipe.inputs.end());
        }
    }
    return roundings_.at(std::get<Column>(operand));
}

Operand FormulaEvaluator::applied(const FormulaOperation& operation, const std::vector<Operand>& operands) {
    if (std::ranges::all_of(operands, is_number)) return fold(operation, operands);
    Recipe recipe{axes_of(operands), operation};
    for (const auto& each : operands) {
        recipe.inputs.push_back(is_number(each)
                                    ? find_or_add({recipe.axes, FormulaOperation::constant(std::get<double>(each))})
                                    : std::get<Column>(each));
    }
    return find_or_add(std::move(recipe));
}

Operand FormulaEvaluator::whole_power(Operand base, int exponent) {
    Operand result = base;
    for (int i = 1; i < exponent; ++i) result = applied(formula_operator("*"), {result, base});
    return result;
}

FormulaEvaluator::Axes FormulaEvaluator::axes_of(const std::vector<Operand>& operands) const {
    Axes axes = 0;
    for (const Operand& each : operands) {
        if (!is_number(each)) axes |= recipe_of(std::get<Column>(each)).axes;
    }
    return axes;
}

Column FormulaEvaluator::find_or_add(Recipe recipe) {
    for (const Column input : recipe.inputs) recipe.reads = recipe.reads | recipe_of(input).reads;
    const auto [entry, is_new] =
        known_.try_emplace({recipe.axes, recipe.operation.name, recipe.inputs}, Column{recipes_.size()});
    if (is_new) recipes_.push_back(std::move(recipe));
    return entry->second;
}

std::optional<BoundsRule> FormulaEvaluator::bounds_rule_of(Column column) const {
    using features::Bounds;
    using features::Box;
    const auto from_box = [](auto rule) {
        return BoundsRule{[rule](const BoundsOfArguments& /*none*/, const Box& box) { return rule(box); }, 0};
    };
    if (column == Column::t) return from_box(features::time_on);
    if (column == Column::u) return from_box([](const Box& box) { return Bounds{box.u}; });
    if (column <= Column::z)
        return from_box([column](const Box& box) { return coordinate(box, static_cast<int>(column)); });
    const auto reading = readings_.find(column);
    if (reading == readings_.end()) return bounds_rule(recipe_of(column).operation);
    if (!features::has_bounds(reading->second)) return std::nullopt;
    return from_box([field = reading->second](const Box& box) {
        // Along a stretch of time, a field neither slopes nor jumps.
        return box.space != nullptr ? Bounds{bounds_of(field, *box.space).value} : bounds_of(field, box);
    });
}

/// A column's inputs come before it.
std::optional<BoundsProgram> FormulaEvaluator::bounds_program(Column column) {
    const std::scoped_lock lock(mutex_);
    std::map<Column, BoundsRule> rules;
    for (std::vector pending{column}; !pending.empty();) {
        const Column next = pending.back();
        pending.pop_back();
        if (rules.contains(next)) continue;
        const auto rule = bounds_rule_of(next);
        if (!rule) return std::nullopt;
        rules.emplace(next, *rule);
        std::copy_n(recipe_of(next).inputs.begin(), rule->arguments, std::back_inserter(pending));
    }
    BoundsProgram program;
    std::map<Column, std::size_t> steps;
    for (const auto& [each, rule] : rules) {
        steps.emplace(each, program.steps.size());
        auto& arguments = program.steps.emplace_back(BoundsProgram::Step{rule, {}}).arguments;
        for (std::size_t i = 0; i < rule.arguments; ++i) arguments.at(i) = steps.at(recipe_of(each).inputs[i]);
    }
    return program;
}

ColumnWorkspace& FormulaEvaluator::this_threads_workspace() {
    const std::scoped_lock lock(mutex_);
    auto& workspace = workspaces_[std::this_thread::get_id()];
    if (!workspace) workspace = std::make_unique<ColumnWorkspace>();
    workspace->catch_up(recipes_);
    return *workspace;
}

void FormulaEvaluator::evaluate(Column column, const PointArrays& points, Coefficient::Values values) {
    ColumnWorkspace& workspace = this_threads_workspace();
    for (std::size_t first = 0; first < values.size(); first += most_points_at_once) {
        const std::size_t count = std::min(most_points_at_once, values.size() - first);
        workspace.move_to(points.part(first, count));
        try {
            std::ranges::copy(workspace.at_every_point(column), values.subspan(first).begin());
        } catch (const InputError&) {
            // A field lacks a value somewhere. That is a fault only at a point where the formula needs it.
            for (std::size_t p = first; p < first + count; ++p) {
                workspace.move_to(points.part(p, 1));
                values[p] = workspace.at_lone_point(column);
            }
        }
    }
}

}  // namespace lumr
