// A formula compiled for arrays of points.
// muParser turns the text into reverse Polish notation. Its own interpreter would dispatch on every operation at every
// point; here each operation is one loop over a block of points, which the compiler vectorises.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace lumr {

/// Names an array with a value for each point. Those after x and y are numbered by `FormulaEvaluator`.
enum class Column : std::size_t { x, y };

/// What a name in a formula stands for.
using Operand = std::variant<double, Column>;

/// Never changes once made, so any number of threads may run it at once.
class FormulaProgram {
public:
    /// From a translated formula, and an operand for each placeholder. Throws `InputError` if muParser refuses it.
    FormulaProgram(const std::string& expression, const std::vector<Operand>& operands);

    /// The columns that `run` reads, in the order it wants them.
    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

    /// Both branches of `?:` are computed and one is kept, so a NaN in the other does no harm.
    void run(std::span<const double* const> columns, std::span<double> values) const;

    /// Replaces the top `arity` arrays of the stack with one.
    struct Operation {
        std::size_t arity;
        std::function<void(const double* const* arguments, std::span<double> result)> apply;
    };

private:
    struct Load {
        std::size_t input;
    };

    std::vector<Column> columns_;
    std::vector<std::variant<Load, Operation>> steps_;
    std::size_t depth_ = 0;  ///< Of the stack at its fullest.
};

}  // namespace lumr
