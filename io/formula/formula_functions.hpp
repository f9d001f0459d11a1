// The functions that formulas can call. All are thread-safe and pass a NaN on.
#pragma once

#include <span>
#include <string_view>
#include <variant>

namespace lumr {

struct FormulaFunction {
    using Unary = double (*)(double);
    using Binary = double (*)(double, double);
    using Variadic = double (*)(const double* arguments, int count);

    std::string_view name;
    std::variant<Unary, Binary, Variadic> call;
};

std::span<const FormulaFunction> formula_functions();

/// What `sqrt` means.
double formula_sqrt(double value);

/// What `^` and `pow` mean.
double formula_power(double base, double exponent);

}  // namespace lumr
