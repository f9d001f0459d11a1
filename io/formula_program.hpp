// A formula as a list of operations on arrays of points.
// muParser turns the text into reverse Polish notation. Its own interpreter would dispatch on every operation at every
// point; here each operation is one loop over the points, which the compiler vectorises.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include <lumr/io/formula_syntax.hpp>

namespace lumr {

/// Makes one array from `arity` others. A point's result depends on that point's arguments alone.
struct FormulaOperation {
    std::string name;  ///< Operations with the same name and arity do the same.
    std::size_t arity = 0;
    std::function<void(const double* const* arguments, std::span<double> result)> apply = {};

    static FormulaOperation constant(double value);
    static FormulaOperation product();
    static FormulaOperation power();
};

/// Stands for `Translation::names[index]`.
struct FormulaName {
    std::size_t index;
};

/// In reverse Polish order. Both branches of `?:` are computed and one is kept, so a NaN in the other does no harm.
using FormulaProgram = std::vector<std::variant<FormulaName, FormulaOperation>>;

/// Throws `InputError` if muParser refuses the formula.
FormulaProgram formula_program(const Translation& translation);

}  // namespace lumr
