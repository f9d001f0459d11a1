// The pieces that the conservative scheme works in. Users choose tiles for their geometry; blocks have the size that
// is fastest.
#pragma once

#include <cstdint>
#include <vector>

#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/domain/partition.hpp>
#include <lumr/tiles/domain/sides.hpp>

namespace lumr {

/// A rectangle of cells of one level: a tile, a part of a large one, or several small ones.
struct Block {
    TileId tile;  ///< The one that holds the block's first cell.
    Node offset;  ///< Of that cell in the tile.
    Counts cells;
    Counts tile_cells;
    int level = 0;
    int rank = 0;
    int cut_depth = 0;  ///< As for a `Patch`.

    bool operator==(const Block&) const = default;

    [[nodiscard]] CellBlock on(const Tessellation& tessellation) const {
        const Index first = Index{std::int64_t{tile.column} * tile_cells.x, std::int64_t{tile.row} * tile_cells.y, 0} +
                            index_of(offset);
        return {tessellation, level, {first, first + Index{cells.x, cells.y, 0}}};
    }
    /// The tile that holds one of the block's cells, and the cell's number in it.
    [[nodiscard]] std::pair<TileId, Node> in_tile(Node cell) const {
        const Node at = offset + cell;
        return {{tile.column + at.i / tile_cells.x, tile.row + at.j / tile_cells.y},
                {at.i % tile_cells.x, at.j % tile_cells.y}};
    }
    /// Where a node lies; with `shift` 0.5, the centre of the cell that the node names.
    [[nodiscard]] Point point(const Tessellation& tessellation, Node node, double shift = 0) const {
        const Node cell{std::min(node.i, cells.x - 1), std::min(node.j, cells.y - 1)};
        const auto [id, first] = in_tile(cell);
        const TileGrid grid = tessellation.grid(id);
        return {grid.x(first.i + node.i - cell.i + shift), grid.y(first.j + node.j - cell.j + shift)};
    }
    /// Whether a side lies on a tile line.
    [[nodiscard]] bool reaches_tile_line(Side side) const {
        const Node corner = offset + node_on(side, 0, cells);
        return is_vertical(side) ? corner.i % tile_cells.x == 0 : corner.j % tile_cells.y == 0;
    }
    /// The cell at position `s` along a side, as a segment of its tile's side.
    [[nodiscard]] Segment segment(Side side, int s) const {
        const auto [id, cell] = in_tile(cell_behind(side, s, cells));
        return {id, side, steps_along(side, cell)};
    }
    /// Calls `visit(segment, s)` for each cell side on the boundary of the domain.
    template <class Visit>
    void for_each_boundary_segment(const Tessellation& tessellation, const Visit& visit) const {
        for (const Side side : all_sides) {
            if (!reaches_tile_line(side)) continue;
            const int length = length_of(side, cells);
            for (int s = 0; s < length;) {
                Segment next = segment(side, s);
                const int end = std::min(length, s + length_of(side, tile_cells) - next.index);
                if (tessellation.has(neighbour(next.tile, side))) s = end;
                for (; s < end; ++s, ++next.index) visit(next, s);
            }
        }
    }
};

/// The points around a block are numbered by *slots*: the bottom side, the top side, then the left and right sides
/// without their corners.
constexpr int slot_count(Counts cells) {
    return 2 * (cells.x + cells.y);
}

constexpr bool is_on_rim(Node node, Counts cells) {
    return node.i == 0 || node.j == 0 || node.i == cells.x || node.j == cells.y;
}

constexpr bool is_on_vertical_side(int slot, Counts cells) {
    return slot >= 2 * (cells.x + 1);
}
constexpr int slot_of(Node node, Counts cells) {
    if (node.j == 0) return node.i;
    if (node.j == cells.y) return cells.x + 1 + node.i;
    return 2 * cells.x + 1 + node.j + (node.i == 0 ? 0 : cells.y - 1);
}

/// For each slot, its index in the block's closed grid.
std::vector<int> rim_points(Counts cells);

/// The blocks of all ranks, of about `block_cells` cells a side, along the partition's curve.
std::vector<Block> cut_into_blocks(const Tessellation& tessellation, const Partition& partition, int block_cells);

}  // namespace lumr
