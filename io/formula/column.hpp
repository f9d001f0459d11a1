// A column: the values of one subexpression at the points in hand.
#pragma once

#include <vector>

#include <lumr/io/formula/operations.hpp>
#include <lumr/tiles/coefficient.hpp>

namespace lumr {

/// Names a quantity that varies. Those after the variables are numbered by `FormulaEvaluator`.
enum class Column : std::size_t { x, y, z, t, u };

/// How a column is made of others.
struct ColumnRecipe {
    /// The axes along which a column may vary, with a bit for each.
    using Axes = unsigned;
    static constexpr Axes all_axes = 7;

    Axes axes;
    FormulaOperation operation = {};
    std::vector<Column> inputs = {};
    Reads reads = {.position = false};
};

}  // namespace lumr
