// The operators and functions of formulas, each as one loop over an array of points.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace lumr {

/// Makes one array from `arity` others. A point's result depends on that point's arguments alone. All operations are
/// thread-safe, and all but the logical ones pass a NaN on.
struct FormulaOperation {
    /// What the operation has to do with rounding, which rounding.hpp describes.
    enum class Role {
        plain,
        comparison,
        root,      ///< Of its first argument, unless a second is a whole number.
        radicand,  ///< Leaves its first argument as it is unless that is negative.
        extreme,   ///< min or max. A formula may give these any number of arguments.
        datum      ///< Its result is taken as given: its arguments' rounding does not reach it.
    };

    std::string name;  ///< Operations with the same name and arity do the same.
    std::size_t arity = 0;
    std::function<void(const double* const* arguments, std::span<double> result)> apply = {};
    Role role = Role::plain;

    /// The result at one point.
    [[nodiscard]] double at(std::span<const double> arguments) const;

    static FormulaOperation constant(double value);
};

/// By its symbol: a binary operator such as "<=", or "?:", "!" or "negate".
const FormulaOperation& formula_operator(std::string_view symbol);

/// What a formula can call by name.
std::span<const FormulaOperation> formula_functions();

/// result = function(arguments...) at each point, in vectors of a width chosen at run time. AVX2 alone fuses no
/// product with a sum, so the width changes no bit.
template <class Function, class... Arrays>
#if defined(__x86_64__) && !defined(__clang__)
[[gnu::target_clones("avx2", "default")]]
#endif
void apply_at_each_point(const Function& function, std::span<double> result, const Arrays*... arguments) {
    for (std::size_t p = 0; p < result.size(); ++p) result[p] = function(arguments[p]...);
}

/// The operation that applies `function` to as many arrays as there are `argument` indices.
template <std::size_t... argument, class Function>
FormulaOperation pointwise(std::string name, Function function,
                           FormulaOperation::Role role = FormulaOperation::Role::plain) {
    const auto apply = [function]([[maybe_unused]] const double* const* arguments, std::span<double> result) {
        apply_at_each_point(function, result, arguments[argument]...);
    };
    return {std::move(name), sizeof...(argument), apply, role};
}

}  // namespace lumr
