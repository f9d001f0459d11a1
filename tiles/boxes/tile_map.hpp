// A tessellation as the multilevel solver sees it: axis by axis.
#pragma once

#include <span>

#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr::multilevel {

/// Refers to lines and levels that outlive it. A *line* is a grid line of level 0, numbered across the whole domain.
struct TileMap {
    int dimension = 2;
    Index cells = {};  ///< Of a tile at level 0.
    std::array<std::span<const double>, max_axes> tile_lines = {};
    std::span<const int> levels = {};  ///< For each place, with x fastest.
    std::array<bool, max_axes> is_periodic = {};

    static TileMap of(const Tessellation& tessellation) {
        TileMap map{tessellation.dimension(), tessellation.cell_counts(), {}, tessellation.levels()};
        for (int axis = 0; axis < map.dimension; ++axis) {
            map.tile_lines[axis] = tessellation.lines(axis);
            map.is_periodic[axis] = tessellation.is_periodic(axis);
        }
        return map;
    }

    [[nodiscard]] std::int64_t tiles(int axis) const { return axis < dimension ? std::ssize(tile_lines[axis]) - 1 : 1; }
    [[nodiscard]] int level(const Index& tile) const {
        return levels[(tile[2] * tiles(1) + tile[1]) * tiles(0) + tile[0]];
    }

    /// In lines.
    [[nodiscard]] Extent whole() const { return {{}, {tiles(0) * cells[0], tiles(1) * cells[1], tiles(2) * cells[2]}}; }

    /// The first and the last of the tiles that have a cell between these lines.
    [[nodiscard]] Extent tiles_in(Extent lines) const {
        for (int axis = 0; axis < dimension; ++axis) {
            lines.low[axis] /= cells[axis];
            lines.high[axis] = (lines.high[axis] - 1) / cells[axis];
        }
        return lines;
    }

    /// Of a cell at level 0.
    [[nodiscard]] double width(int axis, std::int64_t tile) const {
        return (tile_lines[axis][tile + 1] - tile_lines[axis][tile]) / static_cast<double>(cells[axis]);
    }
};

}  // namespace lumr::multilevel
