// Points and boxes of a lattice, in one, two or three dimensions. Along an axis that a problem lacks, every index is 0.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include <lumr/tiles/axes.hpp>

namespace lumr {

constexpr Index operator+(const Index& a, const Index& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

constexpr Index operator-(const Index& a, const Index& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

constexpr Index step_along(int axis, std::int64_t length = 1) {
    Index step{};
    step[axis] = length;
    return step;
}

/// A set of axes, with a bit for each.
using Axes = unsigned;

constexpr Axes only(int axis) {
    return 1U << axis;
}

constexpr bool has_axis(Axes axes, int axis) {
    return (axes & only(axis)) != 0;
}

/// A cell has 2^dimension corners, numbered with one bit for each axis. This is the step from its lowest to one.
constexpr Index corner_step(int corner) {
    return {corner & 1, corner >> 1 & 1, corner >> 2};
}

/// How far a step leads in an array with these strides.
constexpr std::ptrdiff_t distance_of(const Index& step, const Index& stride) {
    return step[0] * stride[0] + step[1] * stride[1] + step[2] * stride[2];
}

/// The points from `low` to `high`, both included, and the cells between them.
struct Extent {
    Index low = {};
    Index high = {};

    [[nodiscard]] std::int64_t cells(int axis) const { return high[axis] - low[axis]; }
    [[nodiscard]] std::int64_t points(int axis) const { return cells(axis) + 1; }
    [[nodiscard]] std::int64_t point_count() const { return points(0) * points(1) * points(2); }
    [[nodiscard]] double cell_count() const {
        double count = 1;
        for (int axis = 0; axis < max_axes; ++axis)
            count *= static_cast<double>(std::max<std::int64_t>(1, cells(axis)));
        return count;
    }
    [[nodiscard]] bool is_empty() const { return cells(0) < 0 || cells(1) < 0 || cells(2) < 0; }

    bool operator==(const Extent&) const = default;

    /// Of an array that holds the points, with x fastest; and where a point is in it.
    [[nodiscard]] Index strides() const { return {1, points(0), points(0) * points(1)}; }
    [[nodiscard]] std::ptrdiff_t index_of(const Index& point) const { return distance_of(point - low, strides()); }
    [[nodiscard]] Index point_at(std::int64_t index) const {
        return low + Index{index % points(0), index / points(0) % points(1), index / points(0) / points(1)};
    }
    [[nodiscard]] bool has_point(const Index& point) const {
        for (int axis = 0; axis < max_axes; ++axis) {
            if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
        }
        return true;
    }

    [[nodiscard]] bool has_on_rim(const Index& point, int dimension) const {
        for (int axis = 0; axis < dimension; ++axis) {
            if (point[axis] == low[axis] || point[axis] == high[axis]) return true;
        }
        return false;
    }

    /// The first and the last of its cells.
    [[nodiscard]] Extent all_cells() const {
        Extent result = *this;
        for (int axis = 0; axis < max_axes; ++axis) result.high[axis] = std::max(low[axis], high[axis] - 1);
        return result;
    }

    /// A cell is named by its lowest point.
    [[nodiscard]] bool has_cell(const Index& cell) const {
        for (int axis = 0; axis < max_axes; ++axis) {
            if (cell[axis] < low[axis] || cell[axis] >= std::max(high[axis], low[axis] + 1)) return false;
        }
        return true;
    }

    /// The same part of the domain, with its cells halved so many times.
    [[nodiscard]] Extent refined(int times) const {
        Extent result = *this;
        for (int axis = 0; axis < max_axes; ++axis) {
            result.low[axis] <<= times;
            result.high[axis] <<= times;
        }
        return result;
    }
};

inline Extent overlap_of(Extent a, const Extent& b) {
    for (int axis = 0; axis < max_axes; ++axis) {
        a.low[axis] = std::max(a.low[axis], b.low[axis]);
        a.high[axis] = std::min(a.high[axis], b.high[axis]);
    }
    return a;
}

/// Calls `visit` with the first point of each row along x.
template <class Visit>
void for_each_row(const Extent& extent, const Visit& visit) {
    for (std::int64_t k = extent.low[2]; k <= extent.high[2]; ++k) {
        for (std::int64_t j = extent.low[1]; j <= extent.high[1]; ++j) visit(Index{extent.low[0], j, k});
    }
}

/// With x fastest.
template <class Visit>
void for_each_point(const Extent& extent, const Visit& visit) {
    for_each_row(extent, [&](Index point) {
        for (; point[0] <= extent.high[0]; ++point[0]) visit(point);
    });
}

/// Those on its sides, in the same order.
template <class Visit>
void for_each_on_rim(const Extent& extent, int dimension, const Visit& visit) {
    for_each_row(extent, [&](Index point) {
        bool is_whole_row = false;
        for (int axis = 1; axis < dimension; ++axis)
            is_whole_row = is_whole_row || point[axis] == extent.low[axis] || point[axis] == extent.high[axis];
        for (; point[0] <= extent.high[0]; point[0] += is_whole_row ? 1 : extent.cells(0)) visit(point);
    });
}

/// Cuts the cells of an extent into parts of at most `size` cells, and calls `visit(part)` for each.
template <class Visit>
void for_each_part(const Extent& extent, const Index& size, const Visit& visit) {
    Index last{};
    for (int axis = 0; axis < max_axes; ++axis) last[axis] = extent.all_cells().cells(axis) / size[axis];
    for_each_point({{}, last}, [&](const Index& number) {
        Extent part;
        for (int axis = 0; axis < max_axes; ++axis) {
            part.low[axis] = extent.low[axis] + number[axis] * size[axis];
            part.high[axis] = std::min(part.low[axis] + size[axis], extent.high[axis]);
        }
        visit(part);
    });
}

inline Extent nodes_of(const UniformGrid& grid) {
    return {{}, grid.cells};
}

/// The first axis with the largest `measure(axis)`.
template <class Measure>
int axis_of_largest(const Measure& measure) {
    return std::max({0, 1, 2}, [&](int a, int b) { return measure(a) < measure(b); });
}

}  // namespace lumr
