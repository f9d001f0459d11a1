// Polynomial interpolation on a row of evenly spaced points.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace lumr {

/// The value at a position is the sum of `weights[k]` times the value at point `first + k`, for k below `count`.
struct Interpolant {
    int first = 0;
    int count = 1;
    std::array<double, 4> weights{1};
};

/// Lagrange's weights for the position `s`, on the `order` points of 0 ... `cells` that are nearest to it. On a grid
/// point this is injection.
inline Interpolant nearest_points(int order, double s, int cells) {
    if (s == std::floor(s)) return {.first = static_cast<int>(s)};
    const int count = std::min(order, cells + 1);
    Interpolant result{std::clamp(static_cast<int>(std::floor(s + 1 - count / 2.0)), 0, cells + 1 - count), count};
    for (int k = 0; k < count; ++k) {
        result.weights[k] = 1;
        for (int other = 0; other < count; ++other) {
            if (other != k) result.weights[k] *= (s - result.first - other) / (k - other);
        }
    }
    return result;
}

inline constexpr int cubic_points = 4;

/// The weights by which a hanging point returns its balance to the points of `trial`: those of the centred cubic on a
/// line that is one cell longer at both ends, with what falls beyond an end mirrored back.
inline std::array<double, cubic_points> mirrored_weights(const Interpolant& trial, double position, int cells) {
    const Interpolant centred = nearest_points(cubic_points, position + 1, cells + 2);
    std::array<double, cubic_points> weights{};
    for (int k = 0; k < centred.count; ++k) {
        const int point = centred.first + k - 1;
        const int mirrored = point < 0 ? -point : point > cells ? 2 * cells - point : point;
        weights[mirrored - trial.first] += centred.weights[k];
    }
    return weights;
}

}  // namespace lumr
