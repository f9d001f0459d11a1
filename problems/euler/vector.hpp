// Vectors in space, of plain or dual numbers. In two dimensions z is 0.
#pragma once

#include <array>
#include <cmath>

#include <lumr/tiles/axes.hpp>

namespace lumr::euler {

template <class Real>
using Vector = std::array<Real, max_axes>;

template <class A, class B>
auto dot(const Vector<A>& a, const Vector<B>& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class Real>
Vector<Real> difference(const Vector<Real>& a, const Vector<Real>& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline double length(const Position& a) {
    return std::sqrt(dot(a, a));
}

inline Position scaled(double factor, const Position& a) {
    return {factor * a[0], factor * a[1], factor * a[2]};
}

inline void add_scaled(Position& sum, double factor, const Position& a) {
    for (int axis = 0; axis < max_axes; ++axis) sum[axis] += factor * a[axis];
}

inline Position cross(const Position& a, const Position& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace lumr::euler
