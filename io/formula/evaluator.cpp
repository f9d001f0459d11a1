#include <lumr/io/formula/evaluator.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>
#include <span>

#include <lumr/core/error.hpp>
#include <lumr/io/formula/rounding.hpp>

namespace lumr {
namespace {

using Coordinates = Coefficient::Coordinates;

constexpr std::size_t most_points_at_once = 2048;  // Bounds the memory of the columns.
constexpr int highest_power_by_products = 8;       // The rounding error grows with the exponent.

/// By bits, as 0 and -0 are different arguments to atan2.
bool identical(Coordinates a, Coordinates b) {
    return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

bool repeats(Coordinates values, std::size_t period) {
    return identical(values.subspan(period), values.first(values.size() - period));
}

/// If the points are whole rows of a grid, all with the same x and each with one y: the length of a row.
std::optional<std::size_t> row_length(Coordinates x, Coordinates y) {
    std::size_t length = 1;
    while (length < y.size() && y[length] == y[0]) ++length;
    if (y.size() % length != 0 || !repeats(x, length)) return std::nullopt;
    for (std::size_t first = 0; first < y.size(); first += length) {
        if (!repeats(y.subspan(first, length), 1)) return std::nullopt;
    }
    return length;
}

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

/// One thread's columns.
class FormulaEvaluator::Workspace {
public:
    /// Takes on the columns that were added since the last call.
    void catch_up(const std::vector<Recipe>& recipes) {
        while (slots_.size() < recipes.size()) slots_.push_back({.recipe = recipes[slots_.size()]});
    }

    void move_to(Coordinates x, Coordinates y) {
        Slot& xs = slot(Column::x);
        Slot& ys = slot(Column::y);
        if (identical(x, xs.spread) && identical(y, ys.spread)) return;
        for (auto& each : slots_) each.state = State::stale;
        xs.spread.assign(x.begin(), x.end());
        ys.spread.assign(y.begin(), y.end());
        xs.state = ys.state = State::spread;

        // Scattered points have no shorter axes than their own coordinates.
        row_length_ = row_length(x, y);
        xs.values.assign(x.data(), x.data() + row_length_.value_or(x.size()));
        ys.values.clear();
        for (std::size_t p = 0; p < y.size(); p += row_length_.value_or(1)) ys.values.push_back(y[p]);
    }

    /// Computes the stale inputs first, without recursion: a long sum is a deep tree.
    const std::vector<double>& at_every_point(Column column) {
        const auto is_stale = [this](Column each) { return slot(each).state == State::stale; };
        pending_.assign(is_stale(column) ? 1 : 0, column);
        while (!pending_.empty()) {
            Slot& next = slot(pending_.back());
            if (is_harmless_radicand(next)) {
                next.values = slot(next.recipe.inputs[0]).values;
                next.state = State::computed;
                pending_.pop_back();
            } else if (const auto input = std::ranges::find_if(next.recipe.inputs, is_stale);
                       input != next.recipe.inputs.end()) {
                pending_.push_back(*input);
            } else {
                compute(next, next.recipe.inputs);
                pending_.pop_back();
            }
        }
        return over(Axes::both, slot(column));
    }

    /// The same after a move to one point, but without the operands that `?:`, `&&` and `||` do not need there.
    double at_lone_point(Column column) {
        const auto is_stale = [this](Column each) { return slot(each).state == State::stale; };
        pending_.assign(is_stale(column) ? 1 : 0, column);
        while (!pending_.empty()) {
            Slot& next = slot(pending_.back());
            const std::vector<Column>& inputs = next.recipe.inputs;
            const auto unneeded = inputs.empty() || is_stale(inputs[0]) ? std::nullopt : unneeded_input(next.recipe);
            // Any input that is known will do instead of one that makes no difference.
            std::vector<Column> needed = inputs;
            if (unneeded) needed[*unneeded] = inputs[0];
            if (const auto input = std::ranges::find_if(needed, is_stale); input != needed.end()) {
                pending_.push_back(*input);
            } else {
                compute(next, needed);
                pending_.pop_back();
            }
        }
        return slot(column).values.front();
    }

private:
    enum class State { stale, computed, spread };

    struct Slot {
        Recipe recipe;
        std::vector<double> values = {};  ///< Over the recipe's own axes.
        std::vector<double> spread = {};  ///< Those of one axis, repeated for every point.
        State state = State::stale;
    };

    Slot& slot(Column column) { return slots_[static_cast<std::size_t>(column)]; }

    std::size_t size_of(Axes axes) {
        if (axes == Axes::both) return slot(Column::x).spread.size();
        return slot(axes == Axes::x ? Column::x : Column::y).values.size();
    }

    /// Most are never negative, and then their rounding, which costs several times what they do, is not needed.
    bool is_harmless_radicand(const Slot& target) {
        if (target.recipe.operation.role != FormulaOperation::Role::radicand) return false;
        const Slot& given = slot(target.recipe.inputs[0]);
        return given.state != State::stale && std::ranges::none_of(given.values, [](double each) { return each < 0; });
    }

    /// Which input makes no difference at a lone point, given the first.
    std::optional<std::size_t> unneeded_input(const Recipe& recipe) {
        const bool first = slot(recipe.inputs[0]).values.front() != 0;
        if (recipe.operation.name == "?:") return first ? 2 : 1;
        if (recipe.operation.name == (first ? "||" : "&&")) return 1;
        return std::nullopt;
    }

    void compute(Slot& target, const std::vector<Column>& inputs) {
        const Recipe& recipe = target.recipe;
        arguments_.clear();
        for (const Column input : inputs) arguments_.push_back(over(recipe.axes, slot(input)).data());
        target.values.resize(size_of(recipe.axes));
        recipe.operation.apply(arguments_.data(), target.values);
        target.state = State::computed;
    }

    /// The values of a computed column, over its own axes or over both.
    const std::vector<double>& over(Axes axes, Slot& source) {
        if (axes == source.recipe.axes || !row_length_) return source.values;
        if (source.state != State::spread) spread(source, *row_length_);
        return source.spread;
    }

    void spread(Slot& source, std::size_t length) {
        source.spread.resize(size_of(Axes::both));
        for (std::size_t row = 0, rows = size_of(Axes::y); row < rows; ++row) {
            if (source.recipe.axes == Axes::x) {
                std::ranges::copy(source.values, &source.spread[row * length]);
            } else {
                std::fill_n(&source.spread[row * length], length, source.values[row]);
            }
        }
        source.state = State::spread;
    }

    std::vector<Slot> slots_;
    std::optional<std::size_t> row_length_;
    std::vector<Column> pending_;
    std::vector<const double*> arguments_;
};

FormulaEvaluator::FormulaEvaluator(Point reach) {
    roundings_.emplace(Column::x, applied(coordinate_rounding(reach.x), {Column::x}));
    roundings_.emplace(Column::y, applied(coordinate_rounding(reach.y), {Column::y}));
}

FormulaEvaluator::~FormulaEvaluator() = default;

Column FormulaEvaluator::add(const FormulaField& field) {
    const std::scoped_lock lock(mutex_);
    return fields_.emplace(read(field.values), field).first->first;
}

Column FormulaEvaluator::read(const Coefficient& values) {
    const auto sample = [values](const double* const* at, std::span<double> result) {
        values.evaluate({at[0], result.size()}, {at[1], result.size()}, result);
    };
    const FormulaOperation reading{"field " + std::to_string(recipes_.size()), 2, sample,
                                   FormulaOperation::Role::datum};
    return find_or_add({Axes::both, reading, {Column::x, Column::y}});
}

Operand FormulaEvaluator::add(const ParsedFormula& formula, const std::vector<Operand>& names) {
    const std::scoped_lock lock(mutex_);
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
        const Recipe recipe = recipes_[static_cast<std::size_t>(next)];  // A copy, as the list grows.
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
    const auto all_along = [&](Axes axes) {
        return std::ranges::all_of(operands, [&](const Operand& each) {
            return is_number(each) || recipes_[static_cast<std::size_t>(std::get<Column>(each))].axes == axes;
        });
    };
    if (all_along(Axes::x)) return Axes::x;
    return all_along(Axes::y) ? Axes::y : Axes::both;
}

Column FormulaEvaluator::find_or_add(Recipe recipe) {
    const auto [entry, is_new] =
        known_.try_emplace({recipe.axes, recipe.operation.name, recipe.inputs}, Column{recipes_.size()});
    if (is_new) recipes_.push_back(std::move(recipe));
    return entry->second;
}

FormulaEvaluator::Workspace& FormulaEvaluator::this_threads_workspace() {
    const std::scoped_lock lock(mutex_);
    auto& workspace = workspaces_[std::this_thread::get_id()];
    if (!workspace) workspace = std::make_unique<Workspace>();
    workspace->catch_up(recipes_);
    return *workspace;
}

void FormulaEvaluator::evaluate(Column column, Coordinates x, Coordinates y, Coefficient::Values values) {
    Workspace& workspace = this_threads_workspace();
    for (std::size_t first = 0; first < values.size(); first += most_points_at_once) {
        const std::size_t count = std::min(most_points_at_once, values.size() - first);
        workspace.move_to(x.subspan(first, count), y.subspan(first, count));
        try {
            std::ranges::copy(workspace.at_every_point(column), values.subspan(first).begin());
        } catch (const InputError&) {
            // A field lacks a value somewhere. That is a fault only at a point where the formula needs it.
            for (std::size_t p = first; p < first + count; ++p) {
                workspace.move_to(x.subspan(p, 1), y.subspan(p, 1));
                values[p] = workspace.at_lone_point(column);
            }
        }
    }
}

}  // namespace lumr
