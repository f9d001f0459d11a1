// Walking along and across the sides of a rectangle of cells, for the methods that work in two dimensions only.
#pragma once

#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/domain/plane.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// A `Face` in two dimensions: the `index`-th along a side of a tile.
struct Segment {
    TileId tile;
    Side side = Side::left;
    int index = 0;

    operator Face() const { return {place_of(tile), side, step_along(1 - axis_of(side), index)}; }
};

constexpr Segment segment_of(const Face& face) {
    return {id_of(face.tile), face.side, static_cast<int>(face.at[1 - axis_of(face.side)])};
}

/// A grid point of a tile, or a step between two.
struct Node {
    int i = 0;
    int j = 0;
    bool operator==(const Node&) const = default;
    friend Node operator+(Node a, Node b) { return {a.i + b.i, a.j + b.j}; }
    friend Node operator-(Node a, Node b) { return {a.i - b.i, a.j - b.j}; }
};

constexpr Index index_of(Node node) {
    return {node.i, node.j, 0};
}

constexpr Node node_of(const Index& node) {
    return {static_cast<int>(node[0]), static_cast<int>(node[1])};
}

/// Whether a side runs along y.
constexpr bool is_vertical(Side side) {
    return side == Side::left || side == Side::right;
}

/// The sides that meet `side` at its low and its high end.
constexpr std::array<Side, 2> ends_of(Side side) {
    return is_vertical(side) ? std::array{Side::bottom, Side::top} : std::array{Side::left, Side::right};
}

constexpr Node outward(Side side) {
    const int step = is_high(side) ? 1 : -1;
    return is_vertical(side) ? Node{step, 0} : Node{0, step};
}

constexpr TileId neighbour(TileId id, Side side) {
    return {id.column + outward(side).i, id.row + outward(side).j};
}

/// How many of a tile's cells make one of its neighbour's; 1 unless there is a coarser neighbour.
inline int coarsening(const Tessellation& tessellation, TileId id, Side side) {
    const int other = tessellation.level(neighbour(id, side));
    return other != Tessellation::absent && other < tessellation.level(id) ? 1 << (tessellation.level(id) - other) : 1;
}

/// The cells along a side.
constexpr int length_of(Side side, Counts cells) {
    return is_vertical(side) ? cells.y : cells.x;
}

/// The node that is `s` steps along a side from its low end.
constexpr Node node_on(Side side, int s, Counts cells) {
    return is_vertical(side) ? Node{is_high(side) ? cells.x : 0, s} : Node{s, is_high(side) ? cells.y : 0};
}

/// How many steps along a side a node is; with `node_on`, its projection onto the side.
constexpr int steps_along(Side side, Node node) {
    return is_vertical(side) ? node.j : node.i;
}

constexpr bool lies_on(Side side, Node node, Counts cells) {
    return node_on(side, steps_along(side, node), cells) == node;
}

/// The cell, named by its bottom left node, that touches a side between its nodes `s` and `s + 1`.
constexpr Node cell_behind(Side side, int s, Counts cells) {
    return node_on(side, s, {cells.x - 1, cells.y - 1});
}

constexpr std::array<Node, 4> corners_of(Counts cells) {
    return {Node{0, 0}, Node{cells.x, 0}, Node{0, cells.y}, Node{cells.x, cells.y}};
}

inline Point point_at(Node node, const TileGrid& grid) {
    return {grid.x(node.i), grid.y(node.j)};
}

/// The point that is `s` cells along a side from its low end.
inline Point point_on(Side side, double s, const TileGrid& grid) {
    const Point corner = is_high(side) ? grid.high : grid.low;
    return is_vertical(side) ? Point{corner.x, grid.y(s)} : Point{grid.x(s), corner.y};
}

inline double spacing_along(Side side, const TileGrid& grid) {
    return is_vertical(side) ? grid.hy() : grid.hx();
}

inline double spacing_across(Side side, const TileGrid& grid) {
    return is_vertical(side) ? grid.hx() : grid.hy();
}

/// The points of a closed grid.
constexpr std::size_t point_count(Counts cells) {
    return static_cast<std::size_t>(cells.x + 1) * (cells.y + 1);
}

/// Where a node is among the values of a closed grid, stored row by row.
constexpr std::size_t index_in(Counts cells, Node node) {
    return static_cast<std::size_t>(node.j) * (cells.x + 1) + node.i;
}

}  // namespace lumr
