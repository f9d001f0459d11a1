// Evaluates checked formulas over arrays of points, from any number of threads.
// Every distinct subexpression is a column of values. A thread keeps a column until it is given other points, or
// another t or u that the column reads, so what k, c and f have in common is computed once. Where the points are those
// of a grid, a column is computed along the axes on which it depends only, and one of t alone is always a single value.
// None of this changes a bit of the value at any point.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <tuple>
#include <unordered_map>
#include <variant>
#include <vector>

#include <lumr/io/formula/bounds_program.hpp>
#include <lumr/io/formula/column.hpp>
#include <lumr/io/formula/parser.hpp>
#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// What a name or a subexpression stands for.
using Operand = std::variant<double, Column>;

/// A function of position from another source than a formula.
struct FormulaField {
    FormulaField(Coefficient given) : values(std::move(given)) {}

    Coefficient values;
    /// For data with gaps: the values as a comparison with a number sees them. One that tells the gaps' mark from all
    /// data, as K > 0 may, gets the mark.
    std::function<Coefficient(std::function<bool(double)> holds)> as_tested = {};
};

class ColumnWorkspace;

class FormulaEvaluator {
public:
    /// `reach` is how far the domain reaches from the origin along each axis.
    FormulaEvaluator(const Position& reach, int dimension);
    ~FormulaEvaluator();

    Column add(const FormulaField& field);
    /// A number if all that the formula uses are numbers. `names` has an operand for each of its names.
    Operand add(const ParsedFormula& formula, const std::vector<Operand>& names);

    /// The derivative by u. What only steps has the slope 0, and what chooses has that of its choice.
    Operand slope_of(Column column);
    [[nodiscard]] Reads reads_of(Column column);

    /// NaN and infinity are passed on, as the caller may be a branch that is not taken.
    void evaluate(Column column, const PointArrays& points, Coefficient::Values values);
    /// None if it reads a field that has no bounds.
    [[nodiscard]] std::optional<BoundsProgram> bounds_program(Column column);

private:
    using Recipe = ColumnRecipe;
    using Axes = Recipe::Axes;

    [[nodiscard]] const Recipe& recipe_of(Column column) const { return recipes_[static_cast<std::size_t>(column)]; }
    /// The number, if the column is a constant.
    [[nodiscard]] Operand as_operand(Column column) const;
    Column read(const Coefficient& values);
    Operand result_of(const ParsedFormula& formula, const std::vector<Operand>& names);
    /// Where a field is compared with a number, puts the field as that test sees it among the operands.
    void let_test_see_gaps(const FormulaOperation& operation, std::vector<Operand>& operands);
    Operand combine(const FormulaOperation& operation, std::vector<Operand> operands);
    /// The operation as it stands, where `combine` first looks at what it is.
    Operand applied(const FormulaOperation& operation, const std::vector<Operand>& operands);
    Operand rounding_of(const Operand& operand);
    Operand slope_from_inputs(Column column, const Recipe& recipe);
    Operand whole_power(Operand base, int exponent);
    [[nodiscard]] Axes axes_of(const std::vector<Operand>& operands) const;
    Column find_or_add(Recipe recipe);
    [[nodiscard]] std::optional<BoundsRule> bounds_rule_of(Column column) const;
    ColumnWorkspace& this_threads_workspace();

    int dimension_;
    std::mutex mutex_;
    std::vector<Recipe> recipes_;  ///< One for each column.
    std::map<std::tuple<Axes, std::string, std::vector<Column>>, Column> known_;
    std::map<Column, FormulaField> fields_;
    std::map<Column, Coefficient> readings_;  ///< Of fields, as they are and as tests see them.
    std::map<Column, Operand> roundings_;     ///< Only those that a comparison or a root needs.
    std::map<Column, Operand> slopes_{{Column::u, 1.0}};
    std::unordered_map<std::thread::id, std::unique_ptr<ColumnWorkspace>> workspaces_;
};

}  // namespace lumr
