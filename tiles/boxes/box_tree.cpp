#include <lumr/tiles/boxes/box_tree.hpp>

#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace lumr::multilevel {
namespace {

/// Enough boxes for the threads of a small machine, but none so small that its seams cost more than its inside, and
/// none so large that it leaves a large machine idle.
double most_cells_in_box(const TileMap& map) {
    double tiles = 0;  // In units of one at level 0.
    for (const int level : map.levels) {
        if (level != Tessellation::absent) tiles += static_cast<double>(std::int64_t{1} << (level * map.dimension));
    }
    const double cells = tiles * Extent{{}, map.cells}.cell_count();
    return map.dimension == 3 ? std::clamp(cells / 8, 4096.0, 524288.0) : std::clamp(cells / 16, 1024.0, 65536.0);
}

/// A round number near half of `count`: cuts that are multiples of a power of two let cells be joined in pairs for
/// long.
std::int64_t about_half(std::int64_t count) {
    const auto unit = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(count / 2)));
    return (count + unit) / (2 * unit) * unit;
}

}  // namespace

BoxTree::BoxTree(const TileMap& map, int ranks) : map_(map) {
    add_subtree(map.whole(), none, most_cells_in_box(map));
    share_out(ranks);
}

void BoxTree::add_subtree(const Extent& lines, int parent, double most_cells) {
    const Extent tiles = map_.tiles_in(lines);
    int lowest = std::numeric_limits<int>::max();
    int highest = Tessellation::absent;
    for_each_point(tiles, [&](const Index& tile) {
        lowest = std::min(lowest, map_.level(tile));
        highest = std::max(highest, map_.level(tile));
    });
    if (highest == Tessellation::absent) return;
    const int node = size();
    nodes_.push_back({.lines = lines, .parent = parent, .level = highest});

    // Cut the longest way that can be cut. Rows along x should be long, and in three dimensions the planes small, so
    // that the smoother's pipeline stays in the cache.
    const Index weights{1, map_.dimension == 3 ? 4 : 2, 1};
    const bool is_mixed = lowest != highest;
    const auto length = [&](int axis) {
        const bool can_be_cut = is_mixed ? tiles.points(axis) > 1 : lines.cells(axis) > 1;
        return can_be_cut ? lines.cells(axis) * weights[axis] : 0;
    };
    int axis = 0;
    for (int other = 1; other < map_.dimension; ++other) axis = length(other) >= length(axis) ? other : axis;
    if (length(axis) > 0 && (is_mixed || lines.refined(highest).cell_count() > most_cells)) {
        Extent first = lines;
        Extent second = lines;
        first.high[axis] = second.low[axis] =
            lines.low[axis] + (tiles.points(axis) > 1 ? about_half(tiles.points(axis)) * map_.cells[axis]
                                                      : about_half(lines.cells(axis)));
        add_subtree(first, node, most_cells);
        add_subtree(second, node, most_cells);
    }
    nodes_[node].end = size();
}

void BoxTree::share_out(int ranks) {
    const auto cells_of = [&](int node) {
        return is_leaf(node) ? nodes_[node].lines.refined(nodes_[node].level).cell_count() : 0;
    };
    double total = 0;
    for (int node = 0; node < size(); ++node) total += cells_of(node);
    std::vector<double> loads(ranks);
    double before = 0;
    for (int node = 0; node < size(); ++node) {
        nodes_[node].rank = std::min(ranks - 1, static_cast<int>((before + cells_of(node) / 2) / total * ranks));
        loads[nodes_[node].rank] += cells_of(node);
        before += cells_of(node);
    }
    for (int node = size() - 1; node >= 0; --node) {
        if (!is_leaf(node)) nodes_[node].rank = nodes_[node + 1].rank;
    }
    imbalance_ = std::ranges::max(loads) * ranks / total;
}

int BoxTree::leaf_at(const Index& cell) const {
    int leaf = none;
    walk([&](int node) {
        if (leaf != none || !nodes_[node].lines.has_cell(cell)) return false;
        if (is_leaf(node)) leaf = node;
        return true;
    });
    return leaf;
}

}  // namespace lumr::multilevel
