// The sides of tiles and the faces of cells, in any dimension.
#pragma once

#include <array>
#include <span>

#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/girth.hpp>

namespace lumr {

/// The axis of a side's normal.
constexpr int axis_of(Side side) {
    return static_cast<int>(side) / 2;
}

constexpr bool is_high(Side side) {
    return static_cast<int>(side) % 2 == 1;
}

constexpr Side side_of(int axis, bool high) {
    return static_cast<Side>(2 * axis + (high ? 1 : 0));
}

constexpr Side opposite(Side side) {
    return side_of(axis_of(side), !is_high(side));
}

constexpr Index normal_of(Side side) {
    return step_along(axis_of(side), is_high(side) ? 1 : -1);
}

inline std::span<const Side> sides_in(int dimension) {
    static constexpr std::array sides{Side::minus_x, Side::plus_x,  Side::minus_y,
                                      Side::plus_y,  Side::minus_z, Side::plus_z};
    return std::span(sides).first(2 * dimension);
}

/// One cell's face on a side of a tile: a point in one dimension, and a segment in two.
struct Face {
    Index tile = {};
    Side side = Side::left;
    Index at = {};  ///< The cell's number in the tile along the other axes, and 0 along the normal.
};

/// The first and the last `Face::at` on a side of these nodes.
inline Extent faces_on(Side side, const Extent& nodes) {
    Extent faces = nodes.all_cells();
    faces.low[axis_of(side)] = faces.high[axis_of(side)] = 0;
    return faces;
}

/// Where a face lies on its tile's grid. Its corners are numbered with one bit for each tangent.
class FaceShape {
public:
    static constexpr int most_corners = 4;
    static constexpr double inset = 1e-4;  ///< Of `just_behind`, as a share of the depth.

    FaceShape(const UniformGrid& grid, Side side, const Index& at) : grid_(grid), side_(side), first_node_(at) {
        first_node_[axis_of(side)] = is_high(side) ? grid.cells[axis_of(side)] : 0;
    }

    [[nodiscard]] const UniformGrid& grid() const { return grid_; }
    [[nodiscard]] Side side() const { return side_; }
    [[nodiscard]] int tangents() const { return grid_.dimension - 1; }
    /// The axis of one of them.
    [[nodiscard]] int tangent(int number) const { return number < axis_of(side_) ? number : number + 1; }
    [[nodiscard]] int corners() const { return 1 << tangents(); }

    [[nodiscard]] Index node(int corner) const {
        Index result = first_node_;
        for (int number = 0; number < tangents(); ++number) result[tangent(number)] += corner >> number & 1;
        return result;
    }
    /// The point that is this share of the way from the middle to a corner.
    [[nodiscard]] Position towards(int corner, double share) const {
        Position position = grid_.point(first_node_);
        for (int number = 0; number < tangents(); ++number) {
            const double shift = (corner >> number & 1) == 1 ? 0.5 + share / 2 : 0.5 - share / 2;
            position[tangent(number)] =
                grid_.line(tangent(number), static_cast<double>(first_node_[tangent(number)]) + shift);
        }
        return position;
    }
    [[nodiscard]] Position middle() const { return towards(0, 0); }
    [[nodiscard]] double area() const {
        double product = 1;
        for (int number = 0; number < tangents(); ++number) product *= grid_.spacing(tangent(number));
        return product;
    }

    /// One corner's share of that, in a body of this geometry.
    [[nodiscard]] double corner_area(int corner, Geometry geometry) const {
        const auto first = static_cast<double>(first_node_[0]);
        const double girth = axis_of(side_) == 0
                                 ? girth_at(geometry, grid_.line(0, first))
                                 : half_girth(geometry, grid_.line(0, first), grid_.line(0, first + 1), corner & 1);
        return area() / corners() * girth;
    }

    /// The centre of the cell behind it.
    [[nodiscard]] Position centre_behind() const {
        return grid_.point(is_high(side_) ? first_node_ - normal_of(side_) : first_node_, 0.5);
    }
    /// Behind its middle, where a coefficient has all but its limit at the boundary.
    [[nodiscard]] Position just_behind(double share = inset) const {
        Position position = middle();
        position[axis_of(side_)] += (is_high(side_) ? -share : share) * depth();
        return position;
    }
    /// The width of that cell along the normal.
    [[nodiscard]] double depth() const { return grid_.spacing(axis_of(side_)); }

private:
    UniformGrid grid_;
    Side side_;
    Index first_node_;
};

}  // namespace lumr
