// The *girth* of a round body at a radius: the circumference of that circle, or the area of that sphere. It weighs
// every length, area and volume of the domain. In a Cartesian one it is 1.
#pragma once

#include <numbers>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

constexpr double mean_girth(Geometry geometry, double from, double to) {
    using std::numbers::pi;
    if (geometry == Geometry::cartesian) return 1;
    return geometry == Geometry::axisymmetric ? pi * (from + to) : 4 * pi / 3 * (from * from + from * to + to * to);
}

constexpr double girth_at(Geometry geometry, double radius) {
    return mean_girth(geometry, radius, radius);
}

/// On the half of a cell that belongs to its low end (0) or its high end (1).
constexpr double half_girth(Geometry geometry, double low, double high, int end) {
    return mean_girth(geometry, (low + high) / 2, end == 0 ? low : high);
}

}  // namespace lumr
