#include <lumr/io/formula/formula_functions.hpp>

#include <array>
#include <cmath>

namespace lumr {
namespace {

using Unary = FormulaFunction::Unary;
using Binary = FormulaFunction::Binary;

double sign(double value) {
    if (value > 0) return 1;
    return value < 0 ? -1 : value;
}

/// Has the sign of the divisor, so that it is periodic across 0.
double modulo(double dividend, double divisor) {
    const double remainder = std::fmod(dividend, divisor);
    return remainder != 0 && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

/// The largest argument for a direction of 1, the smallest for -1.
template <int direction>
double extreme(const double* arguments, int count) {
    double result = arguments[0];
    for (const double each : std::span(arguments, count)) {
        if (direction * each > direction * result || std::isnan(each)) result = each;
    }
    return result;
}

constexpr auto functions = std::to_array<FormulaFunction>({
    {"sin", Unary{std::sin}},      {"cos", Unary{std::cos}},
    {"tan", Unary{std::tan}},      {"asin", Unary{std::asin}},
    {"acos", Unary{std::acos}},    {"atan", Unary{std::atan}},
    {"atan2", Binary{std::atan2}}, {"sinh", Unary{std::sinh}},
    {"cosh", Unary{std::cosh}},    {"tanh", Unary{std::tanh}},
    {"asinh", Unary{std::asinh}},  {"acosh", Unary{std::acosh}},
    {"atanh", Unary{std::atanh}},  {"exp", Unary{std::exp}},
    {"log", Unary{std::log}},      {"ln", Unary{std::log}},
    {"log2", Unary{std::log2}},    {"log10", Unary{std::log10}},
    {"sqrt", formula_sqrt},        {"cbrt", Unary{std::cbrt}},
    {"pow", formula_power},        {"hypot", Binary{std::hypot}},
    {"erf", Unary{std::erf}},      {"erfc", Unary{std::erfc}},
    {"abs", Unary{std::fabs}},     {"sign", sign},
    {"floor", Unary{std::floor}},  {"ceil", Unary{std::ceil}},
    {"round", Unary{std::round}},  {"mod", modulo},
    {"min", extreme<-1>},          {"max", extreme<1>},
});

}  // namespace

std::span<const FormulaFunction> formula_functions() {
    return functions;
}

double formula_sqrt(double value) {
    return std::sqrt(value);
}

double formula_power(double base, double exponent) {
    return std::pow(base, exponent);
}

}  // namespace lumr
