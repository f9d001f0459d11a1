// The types that serve one, two and three dimensions alike. Axes are numbered from 0 for x. Along an axis that a domain
// lacks, every index and every coordinate is 0.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace lumr {

inline constexpr int max_axes = 3;

/// Numbers a tile's place, a grid point or a cell along each axis; or counts them.
using Index = std::array<std::int64_t, max_axes>;
using Position = std::array<double, max_axes>;

/// The derivatives of u in three dimensions.
struct Gradient3 {
    double x = 0;
    double y = 0;
    double z = 0;
};

/// A count along each of up to three axes, of tiles or of cells. One number stands for all.
struct Counts3 {
    Index along;

    constexpr Counts3(int all) : along{all, all, all} {}
    constexpr Counts3(int x, int y, int z) : along{x, y, z} {}
    constexpr Counts3(const Index& counts) : along(counts) {}
};

/// The grid of a closed tile: along each axis, the points 0 ... `cells[axis]`.
struct UniformGrid {
    int dimension = 2;
    Position low = {};
    Position high = {};
    Index cells = {};

    [[nodiscard]] double spacing(int axis) const { return (high[axis] - low[axis]) / static_cast<double>(cells[axis]); }
    /// The coordinate of a grid line; the last is the tile's edge exactly, so neighbours agree on it.
    [[nodiscard]] double line(int axis, double i) const {
        return i == static_cast<double>(cells[axis]) ? high[axis] : low[axis] + i * spacing(axis);
    }
    /// With `shift` 0.5, the centre of the cell that the node names.
    [[nodiscard]] Position point(const Index& node, double shift = 0) const {
        Position position{};
        for (int axis = 0; axis < dimension; ++axis)
            position[axis] = line(axis, static_cast<double>(node[axis]) + shift);
        return position;
    }
    /// A length in one dimension, and an area in two.
    [[nodiscard]] double cell_volume() const {
        double volume = 1;
        for (int axis = 0; axis < dimension; ++axis) volume *= spacing(axis);
        return volume;
    }

    [[nodiscard]] std::size_t point_count() const { return (cells[0] + 1) * (cells[1] + 1) * (cells[2] + 1); }
    /// Where a node is among the tile's values: x runs fastest, and z slowest.
    [[nodiscard]] std::size_t index_of(const Index& node) const {
        return (node[2] * (cells[1] + 1) + node[1]) * (cells[0] + 1) + node[0];
    }
};

}  // namespace lumr
