#include <lumr/io/formula/operations.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <vector>

namespace lumr {
namespace {

using Role = FormulaOperation::Role;

/// A function of the C library, which is called point by point: its vector forms would round otherwise.
FormulaOperation of_one(const char* name, double (*function)(double)) {
    return pointwise<0>(name, function);
}

FormulaOperation of_two(const char* name, double (*function)(double, double), Role role = Role::plain) {
    return pointwise<0, 1>(name, function, role);
}

/// Has the sign of the divisor, so that it is periodic across 0.
double modulo(double dividend, double divisor) {
    const double remainder = std::fmod(dividend, divisor);
    return remainder != 0 && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

}  // namespace

double FormulaOperation::at(std::span<const double> arguments) const {
    std::vector<const double*> arrays;
    for (const double& argument : arguments) arrays.push_back(&argument);
    double result = 0;
    apply(arrays.data(), {&result, 1});
    return result;
}

FormulaOperation FormulaOperation::constant(double value) {
    return pointwise<>(fmt::format("{}", value), [value] { return value; });
}

const FormulaOperation& formula_operator(std::string_view symbol) {
    static const std::vector<FormulaOperation> operators{
        pointwise<0, 1>("+", std::plus{}), pointwise<0, 1>("-", std::minus{}), pointwise<0, 1>("*", std::multiplies{}),
        pointwise<0, 1>("/", std::divides{}), of_two("^", std::pow, Role::root), pointwise<0>("negate", std::negate{}),
        pointwise<0>("!", std::logical_not{}), pointwise<0, 1>("<", std::less{}, Role::comparison),
        pointwise<0, 1>("<=", std::less_equal{}, Role::comparison),
        pointwise<0, 1>(">", std::greater{}, Role::comparison),
        pointwise<0, 1>(">=", std::greater_equal{}, Role::comparison),
        pointwise<0, 1>("==", std::equal_to{}, Role::comparison),
        pointwise<0, 1>("!=", std::not_equal_to{}, Role::comparison),
        pointwise<0, 1>("&&", [](double a, double b) { return a != 0 && b != 0; }),
        pointwise<0, 1>("||", [](double a, double b) { return a != 0 || b != 0; }),
        // Both branches are computed and one is kept, so a NaN in the other does no harm.
        pointwise<0, 1, 2>("?:", [](double condition, double a, double b) { return condition != 0 ? a : b; })};
    return operators.at(std::ranges::find(operators, symbol, &FormulaOperation::name) - operators.begin());
}

std::span<const FormulaOperation> formula_functions() {
    const auto sign = [](double a) { return a > 0 ? 1 : a < 0 ? -1 : a; };
    const auto root = [](double a) { return std::sqrt(a); };
    const auto smaller = [](double a, double b) { return b < a || std::isnan(b) ? b : a; };
    const auto larger = [](double a, double b) { return b > a || std::isnan(b) ? b : a; };
    static const std::vector<FormulaOperation> functions{of_one("sin", std::sin),
                                                         of_one("cos", std::cos),
                                                         of_one("tan", std::tan),
                                                         of_one("asin", std::asin),
                                                         of_one("acos", std::acos),
                                                         of_one("atan", std::atan),
                                                         of_two("atan2", std::atan2),
                                                         of_one("sinh", std::sinh),
                                                         of_one("cosh", std::cosh),
                                                         of_one("tanh", std::tanh),
                                                         of_one("asinh", std::asinh),
                                                         of_one("acosh", std::acosh),
                                                         of_one("atanh", std::atanh),
                                                         of_one("exp", std::exp),
                                                         of_one("log", std::log),
                                                         of_one("ln", std::log),
                                                         of_one("log2", std::log2),
                                                         of_one("log10", std::log10),
                                                         pointwise<0>("sqrt", root, Role::root),
                                                         of_one("cbrt", std::cbrt),
                                                         of_two("pow", std::pow, Role::root),
                                                         of_two("hypot", std::hypot),
                                                         of_one("erf", std::erf),
                                                         of_one("erfc", std::erfc),
                                                         pointwise<0>("abs", [](double a) { return std::fabs(a); }),
                                                         pointwise<0>("sign", sign),
                                                         of_one("floor", std::floor),
                                                         of_one("ceil", std::ceil),
                                                         of_one("round", std::round),
                                                         of_two("mod", modulo),
                                                         pointwise<0, 1>("min", smaller, Role::extreme),
                                                         pointwise<0, 1>("max", larger, Role::extreme)};
    return functions;
}

}  // namespace lumr
