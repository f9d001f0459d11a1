// Numbers that carry their derivatives, so that a formula gives its own exact Jacobian (forward-mode differentiation).
// They have only the operations that the fluxes need.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace lumr::euler {

/// A value with its derivatives by `Count` variables.
template <std::size_t Count>
struct DualNumber {
    double value = 0;
    std::array<double, Count> derivatives = {};

    DualNumber(double constant = 0) : value(constant) {}

    /// The variable of this number, at this value.
    static DualNumber variable(double at, std::size_t number) {
        DualNumber x(at);
        x.derivatives[number] = 1;
        return x;
    }

    friend DualNumber operator+(const DualNumber& a, const DualNumber& b) {
        return chain(a.value + b.value, 1, a, 1, b);
    }
    friend DualNumber operator-(const DualNumber& a, const DualNumber& b) {
        return chain(a.value - b.value, 1, a, -1, b);
    }
    friend DualNumber operator*(const DualNumber& a, const DualNumber& b) {
        return chain(a.value * b.value, b.value, a, a.value, b);
    }
    friend DualNumber operator/(const DualNumber& a, const DualNumber& b) {
        const double quotient = a.value / b.value;
        return chain(quotient, 1 / b.value, a, -quotient / b.value, b);
    }
    friend DualNumber operator*(double factor, const DualNumber& a) { return chain(factor * a.value, factor, a); }
    friend DualNumber operator*(const DualNumber& a, double factor) { return factor * a; }
    friend DualNumber sqrt(const DualNumber& a) {
        const double root = std::sqrt(a.value);
        return chain(root, 0.5 / root, a);
    }
    friend DualNumber abs(const DualNumber& a) { return a.value < 0 ? -1 * a : a; }
    friend bool operator<(const DualNumber& a, const DualNumber& b) { return a.value < b.value; }

private:
    /// The chain rule for f(a), given f and df/da.
    static DualNumber chain(double f, double by_a, const DualNumber& a) {
        DualNumber result(f);
        for (std::size_t k = 0; k < Count; ++k) result.derivatives[k] = by_a * a.derivatives[k];
        return result;
    }
    /// The same for f(a, b).
    static DualNumber chain(double f, double by_a, const DualNumber& a, double by_b, const DualNumber& b) {
        DualNumber result(f);
        for (std::size_t k = 0; k < Count; ++k)
            result.derivatives[k] = by_a * a.derivatives[k] + by_b * b.derivatives[k];
        return result;
    }
};

}  // namespace lumr::euler
