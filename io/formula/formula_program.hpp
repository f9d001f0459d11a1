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

#include <lumr/io/formula/formula_syntax.hpp>

namespace lumr {

/// Makes one array from `arity` others. A point's result depends on that point's arguments alone.
struct FormulaOperation {
    /// What the operation has to do with rounding, which formula_rounding.hpp describes.
    enum class Role {
        plain,
        comparison,
        root,      ///< Of its first argument, unless a second is a whole number.
        radicand,  ///< Leaves its first argument as it is unless that is negative.
        extreme,   ///< min or max.
        datum      ///< Its result is taken as given: its arguments' rounding does not reach it.
    };

    std::string name;  ///< Operations with the same name and arity do the same.
    std::size_t arity = 0;
    std::function<void(const double* const* arguments, std::span<double> result)> apply = {};
    Role role = Role::plain;

    static FormulaOperation constant(double value);
    static FormulaOperation product();
    static FormulaOperation power();
};

/// Applies `function` point by point to as many arrays as there are `argument` indices.
template <std::size_t... argument, class Function>
FormulaOperation pointwise(std::string name, Function function,
                           FormulaOperation::Role role = FormulaOperation::Role::plain) {
    const auto apply = [function]([[maybe_unused]] const double* const* arguments, std::span<double> result) {
        for (std::size_t p = 0; p < result.size(); ++p) result[p] = function(arguments[argument][p]...);
    };
    return {std::move(name), sizeof...(argument), apply, role};
}

/// Stands for `Translation::names[index]`.
struct FormulaName {
    std::size_t index;
};

/// In reverse Polish order. Both branches of `?:` are computed and one is kept, so a NaN in the other does no harm.
using FormulaProgram = std::vector<std::variant<FormulaName, FormulaOperation>>;

/// Throws `InputError` if muParser refuses the formula.
FormulaProgram formula_program(const Translation& translation);

}  // namespace lumr
