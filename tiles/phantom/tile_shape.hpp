// Which points a tile owns, in the paper's convention of half-open tiles.
#pragma once

#include <array>

#include <lumr/tiles/domain/sides.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// A tile owns its low sides, and a high side only if that lies on the boundary. Its points make a rectangle.
struct TileShape {
    TileId id;
    TileGrid grid;
    std::array<bool, 4> boundary_sides{};
    Counts points;  ///< Of the rectangle that the tile owns.
    /// Two rectangles meet in a re-entrant corner that opens to the upper right. The tile to its lower right then
    /// leaves its top left point to the other, and keeps an idle zero in its place.
    bool yields_corner = false;

    TileShape(const Tessellation& tessellation, TileId tile) : id(tile), grid(tessellation.grid(tile)) {
        for (const Side side : all_sides)
            boundary_sides[static_cast<int>(side)] = !tessellation.has(neighbour(id, side));
        points = {grid.cells.x + (on_boundary(Side::right) ? 1 : 0), grid.cells.y + (on_boundary(Side::top) ? 1 : 0)};
        yields_corner =
            on_boundary(Side::top) && !on_boundary(Side::left) && tessellation.has({id.column - 1, id.row + 1});
    }

    [[nodiscard]] bool on_boundary(Side side) const { return boundary_sides[static_cast<int>(side)]; }
    [[nodiscard]] bool owns(Node node) const {
        return node.i >= 0 && node.i < points.x && node.j >= 0 && node.j < points.y &&
               !(yields_corner && node == Node{0, grid.cells.y});
    }
    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(points.x) * points.y; }
    /// Where an owned node is among the tile's unknowns.
    [[nodiscard]] std::size_t index(Node node) const { return static_cast<std::size_t>(node.j) * points.x + node.i; }
};

}  // namespace lumr
