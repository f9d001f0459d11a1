// One thread's columns. Each is computed when it is first needed, and kept until what it reads has changed.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <utility>

#include <lumr/io/formula/column.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {

class ColumnWorkspace {
    using Recipe = ColumnRecipe;
    using Axes = Recipe::Axes;
    using Coordinates = Coefficient::Coordinates;

public:
    /// Takes on the columns that were added since the last call.
    void catch_up(const std::vector<Recipe>& recipes) {
        while (slots_.size() < recipes.size()) slots_.push_back({.recipe = recipes[slots_.size()]});
    }

    void move_to(const PointArrays& points) {
        const auto is_there = [&](int axis) { return identical(points.along[axis], slots_[axis].spread); };
        if (!is_there(0) || !is_there(1) || !is_there(2)) take_coordinates(points);
        if (points.t) take(Column::t, {&*points.t, 1}, &Reads::t);
        if (!points.u.empty()) take(Column::u, points.u, &Reads::u);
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
        return over(Recipe::all_axes, slot(column));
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
    enum class State { stale, computed };

    struct Slot {
        Recipe recipe;
        std::vector<double> values = {};    ///< Over the recipe's own axes.
        std::vector<double> spread = {};    ///< For a coordinate, at every point.
        std::vector<double> repeated = {};  ///< The values over more axes, which are none until that is needed.
        Axes repeated_over = 0;
        State state = State::stale;

        void forget() {
            state = State::stale;
            repeated_over = 0;
        }
    };

    /// By bits, as 0 and -0 are different arguments to atan2.
    static bool identical(Coordinates a, Coordinates b) {
        return a.size() == b.size() && (a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
    }

    static bool repeats(Coordinates values, std::size_t period) {
        return identical(values.subspan(period), values.first(values.size() - period));
    }

    /// If the points are a whole grid, with x fastest: how many there are along each axis.
    static std::optional<Index> grid_shape(const std::array<Coordinates, max_axes>& along) {
        const std::size_t size = along[0].size();
        Index shape{};
        std::size_t outer = size;  // The points that have one coordinate along every later axis.
        for (int axis = max_axes - 1; axis >= 0; --axis) {
            const Coordinates values = along[axis].first(along[axis].empty() ? 0 : outer);
            std::size_t run = values.empty() ? outer : 1;
            while (axis > 0 && run < values.size() && values[run] == values[0]) ++run;
            if (outer % run != 0 || (!values.empty() && !repeats(along[axis], outer))) return std::nullopt;
            for (std::size_t first = 0; run > 1 && first < values.size(); first += run) {
                if (!repeats(values.subspan(first, run), 1)) return std::nullopt;
            }
            shape[axis] = static_cast<std::int64_t>(std::exchange(outer, run) / run);
        }
        return shape;
    }

    Slot& slot(Column column) { return slots_[static_cast<std::size_t>(column)]; }

    void take_coordinates(const PointArrays& points) {
        for (Slot& each : slots_) each.forget();
        size_ = points.size();

        // Scattered points have no shorter axes than their own coordinates.
        shape_ = grid_shape(points.along);
        for (std::size_t axis = 0, run = 1; axis < max_axes; ++axis) {
            Slot& coordinate = slots_[axis];
            const Coordinates given = points.along[axis];
            coordinate.spread.assign(given.begin(), given.end());
            coordinate.state = State::computed;
            coordinate.values.resize(size_of(coordinate.recipe.axes));
            for (std::size_t i = 0; i < coordinate.values.size(); ++i)
                coordinate.values[i] = given.empty() ? 0 : given[i * run];
            if (shape_) run *= (*shape_)[axis];
        }
    }

    /// Gives t or u its values. If they are new, the columns that read it are stale.
    void take(Column variable, Coordinates values, bool Reads::*reads_it) {
        Slot& target = slot(variable);
        if (target.state == State::computed) {
            if (identical(values, target.values)) return;
            for (Slot& each : slots_) {
                if (each.recipe.reads.*reads_it) each.forget();
            }
        }
        target.values.assign(values.begin(), values.end());
        target.state = State::computed;
    }

    /// The points along each axis of a column that depends on these.
    [[nodiscard]] Extent points_over(Axes axes) const {
        Extent points;
        for (int axis = 0; axis < max_axes; ++axis)
            points.high[axis] = (axes >> axis & 1U) != 0 ? (*shape_)[axis] - 1 : 0;
        return points;
    }
    [[nodiscard]] std::size_t size_of(Axes axes) const {
        if (axes == 0) return 1;
        return shape_ ? points_over(axes).point_count() : size_;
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

    /// The values of a computed column, over its own axes or over more.
    const std::vector<double>& over(Axes axes, Slot& source) {
        if (source.values.size() == size_of(axes)) return source.values;
        if (axes == Recipe::all_axes && !source.spread.empty()) return source.spread;
        if (std::exchange(source.repeated_over, axes) == axes) return source.repeated;
        if (source.values.size() == 1) {
            source.repeated.assign(size_of(axes), source.values.front());
        } else {
            repeat(source, points_over(axes));
        }
        return source.repeated;
    }

    void repeat(Slot& source, const Extent& points) const {
        const Extent own = points_over(source.recipe.axes);
        source.repeated.resize(points.point_count());
        double* next = source.repeated.data();
        for_each_row(points, [&](const Index& row) {
            const double* from = &source.values[own.index_of(overlap_of(own, {{}, row}).high)];
            next = own.points(0) > 1 ? std::copy_n(from, points.points(0), next)
                                     : std::fill_n(next, points.points(0), *from);
        });
    }

    std::vector<Slot> slots_;
    std::size_t size_ = 0;
    std::optional<Index> shape_;
    std::vector<Column> pending_;
    std::vector<const double*> arguments_;
};

}  // namespace lumr
