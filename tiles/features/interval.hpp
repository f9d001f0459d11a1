// Interval arithmetic. Its results are rounded to nearest: they guide a search, and prove nothing to the last digit.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr::features {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Interval {
    double low;
    double high;

    constexpr Interval(double point = 0) : low(point), high(point) {}
    constexpr Interval(double from, double to) : low(from), high(to) {}

    [[nodiscard]] bool is_point() const { return low == high; }
    [[nodiscard]] bool is_zero() const { return low == 0 && high == 0; }
    [[nodiscard]] bool has(double value) const { return low <= value && value <= high; }
    [[nodiscard]] double width() const { return high - low; }
    [[nodiscard]] double middle() const { return low + width() / 2; }
    /// Of the magnitudes in it.
    [[nodiscard]] double largest() const { return std::max(-low, high); }
    [[nodiscard]] double least() const { return std::max({low, -high, 0.0}); }
};

inline constexpr Interval everything{-infinity, infinity};

inline Interval hull(const Interval& a, const Interval& b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

/// The part of `a` within `limits`; or the limit nearest to it.
inline Interval clipped(const Interval& a, const Interval& limits) {
    return {std::clamp(a.low, limits.low, limits.high), std::clamp(a.high, limits.low, limits.high)};
}

inline Interval operator-(const Interval& a) {
    return {-a.high, -a.low};
}

inline Interval operator+(const Interval& a, const Interval& b) {
    const Interval sum{a.low + b.low, a.high + b.high};
    return sum.low <= sum.high ? sum : everything;
}

inline Interval operator-(const Interval& a, const Interval& b) {
    return a + -b;
}

/// Zero times infinity is zero, as an infinite end stands for finite values.
inline Interval operator*(const Interval& a, const Interval& b) {
    if (a.is_zero() || b.is_zero()) return 0;
    const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
    return hull(hull(times(a.low, b.low), times(a.low, b.high)), hull(times(a.high, b.low), times(a.high, b.high)));
}

inline Interval reciprocal(const Interval& a) {
    if (!a.has(0)) return {1 / a.high, 1 / a.low};
    if (a.low == 0 && a.high > 0) return {1 / a.high, infinity};
    return a.high == 0 && a.low < 0 ? Interval{-infinity, 1 / a.low} : everything;
}

inline Interval operator/(const Interval& a, const Interval& b) {
    return a * reciprocal(b);
}

inline Interval magnitude(const Interval& a) {
    return {a.least(), a.largest()};
}

inline Interval squared(const Interval& a) {
    return magnitude(a) * magnitude(a);
}

/// The values of a function that rises, or falls, throughout.
template <class Monotone>
Interval image(const Monotone& function, const Interval& a) {
    return hull(function(a.low), function(a.high));
}

}  // namespace lumr::features
