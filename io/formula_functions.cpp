#include <lumr/io/formula_functions.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace lumr {
namespace {

using Unary = FormulaFunction::Unary;
using Binary = FormulaFunction::Binary;

// On a tensor-product grid, sin(pi * x) meets the same few arguments in every row. So each costly function keeps its
// latest results in a direct-mapped table, one for each thread. Entries hold complemented bits: a table of zeros then
// says f(NaN) = NaN, and needs neither initialising nor a flag for empty entries.
constexpr int memo_bits = 9;

std::uint64_t stored(double value) {
    return ~std::bit_cast<std::uint64_t>(value);
}

template <auto function, class... Doubles>
double memoised(Doubles... arguments) {
    using Key = std::array<std::uint64_t, sizeof...(Doubles)>;
    struct Entry {
        Key key;
        std::uint64_t result;
    };
    thread_local std::array<Entry, 1 << memo_bits> table{};

    const Key key{stored(arguments)...};
    std::uint64_t hash = 0;
    for (const auto word : key) hash = (hash ^ word ^ (word >> 32)) * 0x9E3779B97F4A7C15;  // Fibonacci hashing.
    Entry& entry = table[hash >> (64 - memo_bits)];
    if (!std::equal(key.begin(), key.end(), entry.key.begin(), [](auto a, auto b) { return a == b; })) {
        entry = {key, stored(function(arguments...))};
    }
    return std::bit_cast<double>(~entry.result);
}

template <Unary function>
constexpr Unary costly = memoised<function, double>;

template <Binary function>
constexpr Binary costly_binary = memoised<function, double, double>;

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
    {"sin", costly<std::sin>},
    {"cos", costly<std::cos>},
    {"tan", costly<std::tan>},
    {"asin", costly<std::asin>},
    {"acos", costly<std::acos>},
    {"atan", costly<std::atan>},
    {"atan2", costly_binary<std::atan2>},
    {"sinh", costly<std::sinh>},
    {"cosh", costly<std::cosh>},
    {"tanh", costly<std::tanh>},
    {"asinh", Unary{std::asinh}},
    {"acosh", Unary{std::acosh}},
    {"atanh", Unary{std::atanh}},
    {"exp", costly<std::exp>},
    {"log", costly<std::log>},
    {"ln", costly<std::log>},
    {"log2", Unary{std::log2}},
    {"log10", Unary{std::log10}},
    {"sqrt", Unary{std::sqrt}},
    {"cbrt", Unary{std::cbrt}},
    {"pow", formula_power},
    {"hypot", Binary{std::hypot}},
    {"erf", costly<std::erf>},
    {"erfc", costly<std::erfc>},
    {"abs", Unary{std::fabs}},
    {"sign", sign},
    {"floor", Unary{std::floor}},
    {"ceil", Unary{std::ceil}},
    {"round", Unary{std::round}},
    {"mod", modulo},
    {"min", extreme<-1>},
    {"max", extreme<1>},
});

}  // namespace

std::span<const FormulaFunction> formula_functions() {
    return functions;
}

double formula_power(double base, double exponent) {
    if (exponent == 2) return base * base;
    if (exponent == 3) return base * base * base;
    return costly_binary<std::pow>(base, exponent);
}

}  // namespace lumr
