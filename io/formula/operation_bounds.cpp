#include <lumr/io/formula/operation_bounds.hpp>

#include <map>
#include <numbers>

namespace lumr::features {
namespace {

using std::numbers::pi;
using Arguments = BoundsOfArguments;
using Apply = decltype(BoundsRule::apply);

constexpr Interval not_negative{0, infinity};

Interval root_of(const Interval& a) {
    return image([](double x) { return std::sqrt(x); }, clipped(a, not_negative));
}

/// Whether an interval holds `phase` plus a whole number of periods.
bool reaches(const Interval& a, double phase, double period) {
    return !(a.width() < period) || phase + period * std::ceil((a.low - phase) / period) <= a.high;
}

Interval sine_of(const Interval& a) {
    if (!(a.width() < 2 * pi)) return {-1, 1};
    const Interval ends = image([](double x) { return std::sin(x); }, a);
    return {reaches(a, -pi / 2, 2 * pi) ? -1 : ends.low, reaches(a, pi / 2, 2 * pi) ? 1 : ends.high};
}

Interval exponential_of(const Interval& a) {
    return image([](double x) { return std::exp(x); }, a);
}

Interval logarithm_of(const Interval& a) {
    return image([](double x) { return std::log(x); }, clipped(a, not_negative));
}

/// `slope(x, y)` is the derivative, from the argument and the result.
Apply monotone(double (*function)(double), Interval (*slope)(const Interval&, const Interval&),
               Interval domain = everything) {
    return [=](const Arguments& a, const Box& /*box*/) {
        const Interval x = clipped(a[0]->value, domain);
        const Interval y = image(function, x);
        Bounds result = chained(y, *a[0], slope(x, y));
        result.gap = gap_outside(domain, *a[0]);
        return result;
    };
}

Apply of_one(Bounds (*rule)(const Bounds&)) {
    return [=](const Arguments& a, const Box& /*box*/) { return rule(*a[0]); };
}

Apply of_two(Bounds (*rule)(const Bounds&, const Bounds&)) {
    return [=](const Arguments& a, const Box& /*box*/) { return rule(*a[0], *a[1]); };
}

Bounds negated(const Bounds& a) {
    return chained(-a.value, a, -1);
}

Bounds absolute(const Bounds& a) {
    return chained(magnitude(a.value), a, a.value.low >= 0 ? 1 : a.value.high <= 0 ? -1 : Interval{-1, 1});
}

Bounds larger(const Bounds& a, const Bounds& b) {
    if (a.value.low >= b.value.high) return a;
    if (b.value.low >= a.value.high) return b;
    Bounds result = either({}, a, b);
    result.value.low = std::max(a.value.low, b.value.low);
    return result;
}

Bounds tangent(const Bounds& a) {
    const Interval y = reaches(a.value, pi / 2, pi) ? everything : image([](double x) { return std::tan(x); }, a.value);
    return chained(y, a, 1 + squared(y));
}

Bounds hyperbolic_cosine(const Bounds& a) {
    return chained(image([](double x) { return std::cosh(x); }, magnitude(a.value)), a,
                   image([](double x) { return std::sinh(x); }, a.value));
}

Bounds length(const Bounds& a, const Bounds& b) {
    const Interval r{std::hypot(a.value.least(), b.value.least()), std::hypot(a.value.largest(), b.value.largest())};
    return chained(r, a, clipped(a.value / r, {-1, 1}), b, clipped(b.value / r, {-1, 1}));
}

Interval power_of(const Interval& base, double exponent) {
    const auto raise = [exponent](double x) { return std::pow(x, exponent); };
    if (exponent != std::floor(exponent)) return image(raise, magnitude(clipped(base, not_negative)));
    if (exponent < 0) return reciprocal(power_of(base, -exponent));
    return image(raise, std::fmod(exponent, 2) == 0 ? magnitude(base) : base);
}

Bounds power_where_defined(const Bounds& a, const Bounds& b) {
    if (b.value.is_point())
        return chained(power_of(a.value, b.value.low), a, b.value * power_of(a.value, b.value.low - 1));
    const Interval size = exponential_of(b.value * logarithm_of(magnitude(a.value)));
    const Interval y = a.value.low < 0 ? hull(size, -size) : size;
    return chained(y, a, y * b.value / a.value, b, y * logarithm_of(magnitude(a.value)));
}

Bounds power(const Bounds& a, const Bounds& b) {
    Bounds result = power_where_defined(a, b);
    if (b.value.is_point() && b.value.low == std::floor(b.value.low)) return result;
    result.gap = gap_outside(not_negative, a);
    if (result.gap.extent == Gap::Extent::none || !b.is_level() || b.value.is_point()) return result;
    result.gap = {Gap::Extent::some, result.gap.axes | b.jumps.axes};  // Its steps may be whole numbers.
    return result;
}

Bounds angle(const Arguments& arguments, const Box& box) {
    const Bounds& y = *arguments[0];
    const Bounds& x = *arguments[1];
    const bool has_cut = x.value.low <= 0 && y.value.has(0) && !y.value.is_point();
    const auto along = [&](double height) {
        return image([height](double at) { return std::atan2(height, at); }, x.value);
    };
    const Interval squares = squared(x.value) + squared(y.value);
    Bounds result = chained(has_cut ? Interval{-pi, pi} : hull(along(y.value.low), along(y.value.high)), y,
                            x.value / squares, x, -y.value / squares);
    if (has_cut) result.jumps.include(jumps_at_zero(y, box));
    return result;
}

Bounds signum(const Bounds& a, const Box& box) {
    const Interval sign = image([](double x) { return x > 0 ? 1.0 : x < 0 ? -1.0 : 0.0; }, a.value);
    return {sign, {}, sign.is_point() ? Jumps{} : jumps_at_zero(a, box)};
}

Bounds rounded_down(const Bounds& a, const Box& box) {
    Bounds result{image([](double x) { return std::floor(x); }, a.value)};
    if (result.value.is_point()) return result;
    result.jumps = jumps_at_zero(difference(a, {std::floor(result.value.middle() + 0.5)}), box);
    if (result.value.width() == 1) return result;
    result.jumps.flatness = 0;
    for (int axis = 0; axis < box.dimension; ++axis) result.jumps.zone[axis] = box.along[axis];
    return result;
}

Bounds remainder(const Arguments& a, const Box& box) {
    Bounds result = difference(*a[0], product(*a[1], rounded_down(quotient(*a[0], *a[1]), box)));
    result.value = clipped(result.value, hull(0, a[1]->value));
    // A divisor that steps may be 0 in more than a point.
    if (a[1]->is_level() && a[1]->value.has(0)) result.gap = {Gap::Extent::some, a[1]->jumps.axes};
    return result;
}

/// A comparison's first argument is the order of its two sides: -1, 0 or 1.
Apply comparison(const FormulaOperation& operation) {
    std::array<double, 3> verdicts{};
    for (int order = -1; order <= 1; ++order) verdicts[order + 1] = operation.at(std::array{1.0 * order, 0.0});
    const double on_nan = operation.at(std::array{std::nan(""), 0.0});
    return [verdicts, on_nan](const Arguments& a, const Box& box) {
        Interval verdict{infinity, -infinity};
        for (int order = -1; order <= 1; ++order) {
            if (a[0]->value.has(order)) verdict = hull(verdict, verdicts[order + 1]);
        }
        return filled(chained(verdict, *a[0], 0), a[0]->gap, on_nan, box);
    };
}

Bounds choice(const Arguments& a, const Box& box) {
    const Bounds condition = truth(*a[0], box);
    if (condition.value.is_point()) return condition.value.is_zero() ? *a[2] : *a[1];
    Bounds result = either(condition, *a[1], *a[2]);
    if (a[1]->gap.extent != Gap::Extent::none || a[2]->gap.extent != Gap::Extent::none)
        result.gap = {Gap::Extent::some, condition.jumps.axes | a[1]->gap.axes | a[2]->gap.axes};
    return result;
}

const std::map<std::string, Apply>& rules_by_name() {
    using In = const Interval&;
    const auto bell = [](In x, In /*y*/) { return 2 * std::numbers::inv_sqrtpi * exponential_of(-squared(x)); };
    const auto arc = [](In x, In /*y*/) { return reciprocal(root_of(1 - squared(x))); };
    const Apply natural_logarithm = monotone(
        std::log, [](In x, In /*y*/) { return reciprocal(x); }, not_negative);
    const auto scaled = [](Apply rule, double factor, double shift) -> Apply {
        return [=, rule = std::move(rule)](const Arguments& a, const Box& box) {
            const Bounds plain = rule(a, box);
            Bounds result = chained(factor * plain.value + shift, plain, factor);
            result.gap = plain.gap;
            return result;
        };
    };
    static const std::map<std::string, Apply> rules{
        {"+", of_two(sum)},
        {"-", of_two(difference)},
        {"*", of_two(product)},
        {"/", of_two(quotient)},
        {"^", of_two(power)},
        {"pow", of_two(power)},
        {"negate", of_one(negated)},
        {"abs", of_one(absolute)},
        {"max", of_two(larger)},
        {"min", of_two([](const Bounds& a, const Bounds& b) { return negated(larger(negated(a), negated(b))); })},
        {"!", [](const Arguments& a, const Box& box) { return difference({1}, truth(*a[0], box)); }},
        {"&&", [](const Arguments& a, const Box& box) { return product(truth(*a[0], box), truth(*a[1], box)); }},
        {"||", [](const Arguments& a, const Box& box) { return larger(truth(*a[0], box), truth(*a[1], box)); }},
        {"?:", choice},
        {"order", [](const Arguments& a, const Box& box) { return signum(difference(*a[0], *a[1]), box); }},
        {"radicand", of_one([](const Bounds& a) { return a; })},
        {"sign", [](const Arguments& a, const Box& box) { return signum(*a[0], box); }},
        {"floor", [](const Arguments& a, const Box& box) { return rounded_down(*a[0], box); }},
        {"ceil", [](const Arguments& a, const Box& box) { return negated(rounded_down(negated(*a[0]), box)); }},
        {"round", [](const Arguments& a, const Box& box) { return rounded_down(sum(*a[0], {0.5}), box); }},
        {"mod", remainder},
        {"sin", of_one([](const Bounds& a) { return chained(sine_of(a.value), a, sine_of(a.value + pi / 2)); })},
        {"cos", of_one([](const Bounds& a) { return chained(sine_of(a.value + pi / 2), a, -sine_of(a.value)); })},
        {"tan", of_one(tangent)},
        {"cosh", of_one(hyperbolic_cosine)},
        {"hypot", of_two(length)},
        {"atan2", angle},
        {"asin", monotone(std::asin, arc, {-1, 1})},
        {"acos", scaled(monotone(std::asin, arc, {-1, 1}), -1, pi / 2)},
        {"atan", monotone(std::atan, [](In x, In /*y*/) { return reciprocal(1 + squared(x)); })},
        {"sinh", monotone(std::sinh, [](In /*x*/, In y) { return root_of(1 + squared(y)); })},
        {"tanh", monotone(std::tanh, [](In /*x*/, In y) { return 1 - squared(y); })},
        {"asinh", monotone(std::asinh, [](In x, In /*y*/) { return reciprocal(root_of(1 + squared(x))); })},
        {"acosh",
         monotone(std::acosh, [](In x, In /*y*/) { return reciprocal(root_of(squared(x) - 1)); }, {1, infinity})},
        {"atanh", monotone(std::atanh, [](In x, In /*y*/) { return reciprocal(1 - squared(x)); }, {-1, 1})},
        {"exp", monotone(std::exp, [](In /*x*/, In y) { return y; })},
        {"log", natural_logarithm},
        {"ln", natural_logarithm},
        {"log2", scaled(natural_logarithm, std::numbers::log2e, 0)},
        {"log10", scaled(natural_logarithm, std::numbers::log10e, 0)},
        {"sqrt", monotone(
                     std::sqrt, [](In /*x*/, In y) { return 0.5 / y; }, not_negative)},
        {"cbrt", monotone(std::cbrt, [](In /*x*/, In y) { return reciprocal(3 * squared(y)); })},
        {"erf", monotone(std::erf, bell)},
        {"erfc", monotone(std::erfc,
                          [](In x, In /*y*/) { return -2 * std::numbers::inv_sqrtpi * exponential_of(-squared(x)); })}};
    return rules;
}

}  // namespace
}  // namespace lumr::features

namespace lumr {

BoundsRule bounds_rule(const FormulaOperation& operation) {
    if (operation.arity == 0) {
        const double value = operation.at({});
        return {[value](const BoundsOfArguments& /*a*/, const features::Box& /*box*/) {
                    using features::Gap;
                    return std::isnan(value)
                               ? features::Bounds{.value = features::everything, .gap = {Gap::Extent::all}}
                               : features::Bounds{value};
                },
                0};
    }
    if (operation.role == FormulaOperation::Role::comparison) return {features::comparison(operation), 1, false};
    // The arguments that give roundings come last.
    const bool has_roundings =
        operation.role == FormulaOperation::Role::datum || operation.role == FormulaOperation::Role::radicand;
    const bool is_logical = std::ranges::count(std::array{"!", "&&", "||", "?:"}, operation.name) > 0;
    return {features::rules_by_name().at(operation.name), has_roundings ? operation.arity / 2 : operation.arity,
            !is_logical};
}

}  // namespace lumr
