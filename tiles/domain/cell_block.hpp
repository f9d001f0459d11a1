// A rectangle of cells of one level, in any dimension: what the conservative scheme assembles at once.
#pragma once

#include <algorithm>
#include <utility>

#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// It may span several tiles. Its nodes are numbered across the whole domain, as if all tiles had its level.
class CellBlock {
public:
    CellBlock(const Tessellation& tessellation, int level, const Extent& nodes)
        : tessellation_(&tessellation),
          level_(level),
          nodes_(nodes),
          tile_cells_(Extent{{}, tessellation.cell_counts()}.refined(level).high) {}
    /// A whole tile.
    CellBlock(const Tessellation& tessellation, const Index& place)
        : CellBlock(tessellation, tessellation.level_at(place), {}) {
        nodes_ = nodes_of_tile(place);
    }

    bool operator==(const CellBlock&) const = default;

    [[nodiscard]] int dimension() const { return tessellation_->dimension(); }
    [[nodiscard]] const Extent& nodes() const { return nodes_; }

    [[nodiscard]] Extent nodes_of_tile(const Index& place) const {
        const Index first{place[0] * tile_cells_[0], place[1] * tile_cells_[1], place[2] * tile_cells_[2]};
        return {first, first + tile_cells_};
    }
    /// One of the block's tiles that has a node, and the node's number in it.
    [[nodiscard]] std::pair<Index, Index> in_tile(const Index& node) const {
        Index place{};
        for (int axis = 0; axis < dimension(); ++axis) place[axis] = tile_along(axis, node[axis]);
        return {place, node - nodes_of_tile(place).low};
    }

    /// The widths and the centres of its cells along an axis.
    void measure_cells(int axis, std::vector<double>& widths, std::vector<double>& centres) const {
        widths.clear();
        centres.clear();
        for (std::int64_t cell = nodes_.low[axis]; cell < nodes_.high[axis];) {
            const std::int64_t tile = tile_along(axis, cell);
            const std::int64_t first = tile * tile_cells_[axis];
            const UniformGrid grid = axis_grid(axis, tile);
            const double width = grid.spacing(0);
            for (; cell < std::min(first + tile_cells_[axis], nodes_.high[axis]); ++cell) {
                widths.push_back(width);
                centres.push_back(grid.low[0] + (static_cast<double>(cell - first) + 0.5) * width);
            }
        }
    }
    /// The coordinate of a grid line; with `shift` 0.5, of the centre of the cell after it.
    [[nodiscard]] double line(int axis, std::int64_t index, double shift = 0) const {
        const std::int64_t tile = tile_along(axis, index);
        return axis_grid(axis, tile).line(0, static_cast<double>(index - tile * tile_cells_[axis]) + shift);
    }
    [[nodiscard]] Position point(const Index& node) const {
        Position position{};
        for (int axis = 0; axis < dimension(); ++axis) position[axis] = line(axis, node[axis]);
        return position;
    }

    /// Calls `visit(part)` for blocks that cover this one. Formulas share their work on about 2000 points at a time.
    template <class Visit>
    void for_each_small_part(const Visit& visit) const {
        const Index size = dimension() == 1 ? Index{2048, 1, 1} : dimension() == 2 ? Index{64, 32, 1} : Index{32, 8, 8};
        for_each_part(nodes_, size, [&](const Extent& part) { visit(CellBlock(*tessellation_, level_, part)); });
    }

    /// Calls `visit(place, part, first)` for each of its tiles. `part` are the block's nodes among the tile's own, and
    /// `first` is the number of the tile's first node.
    template <class Visit>
    void for_each_tile(const Visit& visit) const {
        for_each_point({in_tile(nodes_.low).first, in_tile(nodes_.high).first}, [&](const Index& place) {
            const Extent tile = nodes_of_tile(place);
            const Extent part = overlap_of(nodes_, tile);
            visit(place, Extent{part.low - tile.low, part.high - tile.low}, tile.low);
        });
    }

    /// Calls `visit(place, side, faces, first)` for each stretch of a tile's side on the boundary of the domain.
    template <class Visit>
    void for_each_boundary_stretch(const Visit& visit) const {
        for_each_tile([&](const Index& place, const Extent& part, const Index& first) {
            for (const Side side : sides_in(dimension())) {
                const int axis = axis_of(side);
                const bool reaches_side = is_high(side) ? part.high[axis] == tile_cells_[axis] : part.low[axis] == 0;
                if (reaches_side && tessellation_->is_on_boundary(place, side))
                    visit(place, side, faces_on(side, part), first);
            }
        });
    }

private:
    [[nodiscard]] std::int64_t tile_along(int axis, std::int64_t index) const {
        return std::min(index, nodes_.high[axis] - 1) / tile_cells_[axis];
    }
    [[nodiscard]] UniformGrid axis_grid(int axis, std::int64_t tile) const {
        const std::vector<double>& lines = tessellation_->lines(axis);
        return {1, {lines[tile]}, {lines[tile + 1]}, {tile_cells_[axis]}};
    }

    const Tessellation* tessellation_;
    int level_;
    Extent nodes_;
    Index tile_cells_;
};

}  // namespace lumr
