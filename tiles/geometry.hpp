// The small types in which domains are described. Those of two dimensions have their siblings in axes.hpp.
#pragma once

#include <array>

#include <lumr/core/names.hpp>
#include <lumr/tiles/axes.hpp>

namespace lumr {

struct Point {
    double x = 0;
    double y = 0;
    bool operator==(const Point&) const = default;
};

/// The derivatives of u.
struct Gradient {
    double x = 0;
    double y = 0;
};

/// A count along each axis, of tiles or of cells. One number stands for both.
struct Counts {
    int x = 1;
    int y = 1;

    constexpr Counts() = default;
    constexpr Counts(int both) : x(both), y(both) {}
    constexpr Counts(int along_x, int along_y) : x(along_x), y(along_y) {}
    bool operator==(const Counts&) const = default;
};

/// A side of a tile or of the domain, by its outward normal.
enum class Side {
    left,
    right,
    bottom,
    top,
    minus_z,
    plus_z,
    // The first four again, by names that leave no doubt in three dimensions.
    minus_x = left,
    plus_x = right,
    minus_y = bottom,
    plus_y = top
};

/// What body a domain stands for. In a round one x is the radius, and integrals are over the whole body.
enum class Geometry {
    cartesian,
    axisymmetric,  ///< In one dimension or two.
    spherical      ///< In one.
};

template <>
struct Names<Geometry> {
    static constexpr std::array all{"cartesian", "axisymmetric", "spherical"};
};

/// Of two dimensions.
inline constexpr std::array all_sides{Side::left, Side::right, Side::bottom, Side::top};

template <>
struct Names<Side> {
    static constexpr std::array all{"left", "right", "bottom", "top", "-z", "+z"};
};

/// A tile's place in the tensor-product grid of tiles, counted from the bottom left.
struct TileId {
    int column = 0;
    int row = 0;
    bool operator==(const TileId&) const = default;
};

/// The uniform grid of a closed tile: points (i, j) for i = 0 ... cells.x and j = 0 ... cells.y.
struct TileGrid {
    Point low;   ///< The bottom left corner.
    Point high;  ///< The top right corner.
    Counts cells;

    [[nodiscard]] double hx() const { return (high.x - low.x) / cells.x; }
    [[nodiscard]] double hy() const { return (high.y - low.y) / cells.y; }

    /// The coordinates of grid lines; the last is the tile's edge exactly, so neighbours agree on it.
    [[nodiscard]] double x(double i) const { return i == cells.x ? high.x : low.x + i * hx(); }
    [[nodiscard]] double y(double j) const { return j == cells.y ? high.y : low.y + j * hy(); }
};

}  // namespace lumr
