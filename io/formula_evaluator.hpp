// Evaluates checked formulas over arrays of points, from any number of threads.
// Every named quantity is a column of values, one for each point. A thread keeps its columns until it is given other
// points, so a definition that k, c and f all use is computed once.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <unordered_map>
#include <variant>
#include <vector>

#include <lumr/tiles/coefficient.hpp>

namespace lumr {

enum class Column : std::size_t { x, y };  // The others are numbered as they are added.

/// What a name in a formula stands for.
using Operand = std::variant<double, Column>;

/// A translated formula, with an operand for each of its placeholders.
struct Expression {
    std::string text;
    std::vector<Operand> operands;
};

/// The value with every column taken as 0. Throws `InputError` if muParser refuses the expression.
double evaluate_once(const Expression& expression);

class FormulaEvaluator {
public:
    /// An expression reads earlier columns only.
    using Source = std::variant<Expression, Coefficient>;

    FormulaEvaluator();
    ~FormulaEvaluator();

    Column add(Source source);

    /// NaN and infinity are passed on, as the caller may be a branch that is not taken.
    void evaluate(Column column, Coefficient::Coordinates x, Coefficient::Coordinates y, Coefficient::Values values);

private:
    class Workspace;
    Workspace& this_threads_workspace();

    std::mutex mutex_;
    std::vector<Source> sources_;  ///< Of the columns after x and y.
    std::unordered_map<std::thread::id, std::unique_ptr<Workspace>> workspaces_;
};

}  // namespace lumr
