#include <lumr/solvers/adaptivity/marking.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sides.hpp>

namespace lumr {

Tessellation raised(const Tessellation& map, std::span<const double> sources, double fraction, int max_level) {
    const double threshold = fraction * std::ranges::max(sources);
    std::vector<int> levels = map.levels();
    std::vector<TileId> pending;
    const auto raise = [&](TileId id, int level) {
        if (!map.has(id) || levels[map.index(id)] >= level) return;
        levels[map.index(id)] = level;
        pending.push_back(id);
    };
    for (const TileId id : map.tiles()) {
        if (sources[map.index(id)] >= threshold) raise(id, std::min(map.level(id) + 1, max_level));
    }
    // The error of an interface shows on its finer side, but only raising the coarser side lessens it.
    while (!pending.empty()) {
        const TileId id = pending.back();
        pending.pop_back();
        for (const Side side : all_sides) raise(neighbour(id, side), levels[map.index(id)] - 1);
    }
    return {map.x_lines(), map.y_lines(), std::move(levels), map.cells()};
}

}  // namespace lumr
