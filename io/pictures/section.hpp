// What a picture shows of a domain: all of it in two dimensions, and a plane through it in three.
#pragma once

#include <array>
#include <string>

#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// "x", or in a round body "radius x".
[[nodiscard]] std::string axis_label(const Tessellation& domain, int axis);

/// The plane, with two of the domain's axes as its own.
class Section {
public:
    /// Of a domain in two dimensions.
    explicit Section(const Tessellation& domain);
    /// Across an axis of one in three. Throws `InputError` if it meets no tile.
    Section(const Tessellation& domain, int axis, double at);
    /// Through the domain's centre of mass; or, if there is no tile, of the nearest layer that has some.
    static Section through_middle(const Tessellation& domain, int axis);

    [[nodiscard]] const Tessellation& tiles() const { return tiles_; }
    [[nodiscard]] std::string axis_name(int own_axis) const;
    /// "z = 0.5"; empty in two dimensions.
    [[nodiscard]] std::string caption() const;

    /// Multilinear between the grid points, at these fractions of the way across one of its tiles.
    [[nodiscard]] double value(const GridFunction& u, TileId id, Point fractions) const;

private:
    static constexpr int no_axis = -1;

    /// Of the domain's tile that is seen at a place of the plane: the finer, where two meet in it.
    [[nodiscard]] Index place_behind(const Tessellation& domain, TileId id) const;
    [[nodiscard]] Tessellation tiles_in_plane(const Tessellation& domain) const;

    int across_ = no_axis;
    double at_ = 0;
    std::array<int, 2> axes_{0, 1};
    std::pair<int, int> layers_{0, 0};  ///< The first and the last that it touches.
    Tessellation tiles_;
};

}  // namespace lumr
