// Points and boxes of a lattice, in one, two or three dimensions. Along an axis that a problem lacks, every index is 0.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace lumr::multilevel {

inline constexpr int max_axes = 3;

using Index = std::array<std::int64_t, max_axes>;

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

}  // namespace lumr::multilevel
