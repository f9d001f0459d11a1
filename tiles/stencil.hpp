// Five-point difference operators on a rectangle of points.
#pragma once

#include <cmath>
#include <vector>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// One row of a five-point operator.
struct Star {
    double center = 0;
    double west = 0;
    double east = 0;
    double south = 0;
    double north = 0;

    /// Whether the row is blind to a constant added to u.
    [[nodiscard]] bool sums_to_zero() const {
        return std::abs(center + west + east + south + north) <= 1e-13 * std::abs(center);
    }

    /// The coefficient of the neighbour on a side.
    [[nodiscard]] double& toward(Side side) {
        return side == Side::left ? west : side == Side::right ? east : side == Side::bottom ? south : north;
    }
    [[nodiscard]] double toward(Side side) const { return Star(*this).toward(side); }
};

/// Row (i, j) is at `j * points.x + i` in each array. As a matrix of its own, a stencil's couplings to points outside
/// the rectangle do not count.
struct Stencil {
    Counts points;
    std::vector<double> center, west, east, south, north;

    explicit Stencil(Counts point_counts)
        : points(point_counts), center(size()), west(size()), east(size()), south(size()), north(size()) {}

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(points.x) * points.y; }
    [[nodiscard]] std::size_t index(int i, int j) const { return static_cast<std::size_t>(j) * points.x + i; }

    [[nodiscard]] Star row(int i, int j) const {
        const std::size_t p = index(i, j);
        return {center[p], west[p], east[p], south[p], north[p]};
    }
    void set_row(int i, int j, const Star& star) {
        const std::size_t p = index(i, j);
        center[p] = star.center;
        west[p] = star.west;
        east[p] = star.east;
        south[p] = star.south;
        north[p] = star.north;
    }

    /// Calls `visit(row, column, value)` for each entry of the matrix, in order.
    template <class Visit>
    void for_each_entry(const Visit& visit) const {
        for (int j = 0; j < points.y; ++j) {
            for (int i = 0; i < points.x; ++i) {
                const std::size_t p = index(i, j);
                if (j > 0) visit(p, p - points.x, south[p]);
                if (i > 0) visit(p, p - 1, west[p]);
                visit(p, p, center[p]);
                if (i + 1 < points.x) visit(p, p + 1, east[p]);
                if (j + 1 < points.y) visit(p, p + points.x, north[p]);
            }
        }
    }
};

}  // namespace lumr
