#include <lumr/interface/boxes/box_tiles.hpp>

#include <algorithm>
#include <bit>
#include <mutex>

#include <lumr/core/parallel/transport.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {
namespace {

Index first_cell_of(const TileMap& map, const Index& tile) {
    return {tile[0] * map.cells[0], tile[1] * map.cells[1], tile[2] * map.cells[2]};
}

/// The points of a tile that a leaf writes, counted from the tile's first. Of two leaves that meet within a tile, the
/// later writes the line between them.
Extent part_in_tile(const Box& box, const Extent& tile) {
    Extent part = overlap_of(box.extent, tile);
    for (int axis = 0; axis < max_axes; ++axis) {
        if (part.high[axis] < tile.high[axis]) --part.high[axis];
        part.low[axis] -= tile.low[axis];
        part.high[axis] -= tile.low[axis];
    }
    return part;
}

/// A message is a list of rows: the tile's place, where the row starts in it, its length, and its values'
/// bits.
void receive_rows(const std::vector<std::int64_t>& message, GridFunction& u) {
    for (auto word = message.begin(); word != message.end();) {
        const auto values = u.values_at({word[0], word[1], word[2]}).subspan(word[3], word[4]);
        word += 5;
        for (double& value : values) value = std::bit_cast<double>(*word++);
    }
}

}  // namespace

std::vector<Index> tiles_held(const BoxMatrix& matrix) {
    const TileMap& map = matrix.tree().map();
    std::vector<Index> tiles;
    for (const Box& box : matrix.leaves().boxes) {
        const Extent& lines = matrix.tree()[box.node].lines;
        for_each_point(map.tiles_in(lines), [&](const Index& tile) {
            if (lines.has_cell(first_cell_of(map, tile))) tiles.push_back(tile);
        });
    }
    return tiles;
}

std::vector<Index> tiles_touched(const BoxMatrix& matrix) {
    std::vector<Index> touched;
    for (const Box& box : matrix.leaves().boxes) {
        for_each_point(matrix.tree().map().tiles_in(matrix.tree()[box.node].lines),
                       [&](const Index& tile) { touched.push_back(tile); });
    }
    sort_unique(touched);
    return touched;
}

void copy_to_tiles(const BoxMatrix& matrix, std::span<const double> x, const BoxMatrix::Given* given, GridFunction& u) {
    const BoxTree& tree = matrix.tree();
    const TileMap& map = tree.map();
    const Communicator& communicator = matrix.space().communicator();
    std::vector<std::vector<std::int64_t>> messages(communicator.size());
    std::mutex mutex;
    matrix.for_each_filled(x.data(), given, [&](std::size_t b, int slab, const double* values) {
        const Box& box = matrix.leaves().boxes[b];
        Extent points = box.extent;
        const int across = slab_axis(map.dimension);
        points.low[across] = points.high[across] = box.extent.low[across] + slab;
        // On a tile line, the slab belongs to the tiles on both sides.
        Extent tiles = map.tiles_in(tree[box.node].lines);
        if (const std::int64_t cells = map.cells[across] << tree[box.node].level; cells > 0) {
            tiles.low[across] = std::max(tiles.low[across], (points.low[across] - 1) / cells);
            tiles.high[across] = std::min(tiles.high[across], points.low[across] / cells);
        }
        for_each_point(tiles, [&](const Index& tile) {
            const Index first_cell = first_cell_of(map, tile);
            const Extent whole =
                Extent{first_cell, first_cell_of(map, tile + Index{1, 1, 1})}.refined(tree[box.node].level);
            const Extent part = overlap_of(part_in_tile(box, whole), {points.low - whole.low, points.high - whole.low});
            double* const held = u.holds_place(tile) ? u.values_at(tile).data() : nullptr;
            for_each_row(part, [&](const Index& row) {
                const std::span from(values + box.step(whole.low + row - points.low), part.points(0));
                const std::int64_t start = distance_of(row, whole.strides());
                if (held != nullptr) {
                    std::ranges::copy(from, held + start);
                    return;
                }
                const std::scoped_lock lock(mutex);
                auto& message = messages[tree[tree.leaf_at(first_cell)].rank];
                message.insert(message.end(), {tile[0], tile[1], tile[2], start, part.points(0)});
                for (const double value : from) message.push_back(std::bit_cast<std::int64_t>(value));
            });
        });
    });
    for (const auto& message : communicator.transport().swap_lists(messages)) receive_rows(message, u);
}

}  // namespace lumr::multilevel
