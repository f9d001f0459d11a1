#include <lumr/tiles/domain/blocks.hpp>

#include <tuple>

namespace lumr {
namespace {

/// Bisects a patch that is to be cut into `parts` nearly equal blocks; `first` and `count` select among those.
void bisect(const Block& patch, Counts parts, Node first, Counts count, int depth, int cut_depth,
            std::vector<Block>& blocks) {
    if (count == Counts(1)) {
        const auto line = [&](int i, int j) {
            return Node{static_cast<int>(std::int64_t{i} * patch.cells.x / parts.x),
                        static_cast<int>(std::int64_t{j} * patch.cells.y / parts.y)};
        };
        Block& block = blocks.emplace_back(patch);
        const Node low = line(first.i, first.j);
        const Node size = line(first.i + 1, first.j + 1) - low;
        std::tie(block.tile, block.offset) = patch.in_tile(low);
        block.cells = {size.i, size.j};
        block.cut_depth = cut_depth;
        return;
    }
    const Node half = count.x > count.y ? Node{count.x / 2, 0} : Node{0, count.y / 2};
    bisect(patch, parts, first, half.i > 0 ? Counts(half.i, count.y) : Counts(count.x, half.j), depth + 1, cut_depth,
           blocks);
    bisect(patch, parts, first + half, {count.x - half.i, count.y - half.j}, depth + 1, depth, blocks);
}

}  // namespace

std::vector<int> rim_points(Counts cells) {
    std::vector<int> points(slot_count(cells));
    for (const Side side : all_sides) {
        for (int s = 0; s <= length_of(side, cells); ++s) {
            const Node node = node_on(side, s, cells);
            points[slot_of(node, cells)] = static_cast<int>(index_in(cells, node));
        }
    }
    return points;
}

std::vector<Block> cut_into_blocks(const Tessellation& tessellation, const Partition& partition, int block_cells) {
    constexpr int below_any_patch = 1000;
    const auto parts = [&](int cells) { return std::max(1, (cells + block_cells / 2) / block_cells); };
    std::vector<Block> blocks;
    blocks.reserve(partition.patches().size());
    for (const Patch& patch : partition.patches()) {
        const Counts cells = tessellation.grid(patch.first).cells;
        const Block whole{
            patch.first, {}, {patch.tiles.x * cells.x, patch.tiles.y * cells.y}, cells, tessellation.level(patch.first),
            patch.rank};
        const Counts count(parts(whole.cells.x), parts(whole.cells.y));
        bisect(whole, count, {}, count, below_any_patch, patch.cut_depth, blocks);
    }
    return blocks;
}

}  // namespace lumr
