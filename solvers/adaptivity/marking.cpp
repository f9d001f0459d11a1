#include <lumr/solvers/adaptivity/marking.hpp>

#include <algorithm>

#include <lumr/tiles/domain/faces.hpp>

namespace lumr {

Tessellation raised(const Tessellation& map, std::span<const double> sources, double fraction, int max_level) {
    const double threshold = fraction * std::ranges::max(sources);
    std::vector<int> levels = map.levels();
    std::vector<Index> pending;
    const auto raise = [&](const Index& tile, int level) {
        if (!map.has_tile_at(tile) || levels[map.number_of(tile)] >= level) return;
        levels[map.number_of(tile)] = level;
        pending.push_back(tile);
    };
    for (const Index& tile : map.places()) {
        if (sources[map.number_of(tile)] >= threshold) raise(tile, std::min(map.level_at(tile) + 1, max_level));
    }
    // The error of an interface shows on its finer side, but only raising the coarser side lessens it.
    while (!pending.empty()) {
        const Index tile = pending.back();
        pending.pop_back();
        for (const Side side : sides_in(map.dimension()))
            raise(tile + normal_of(side), levels[map.number_of(tile)] - 1);
    }
    return map.with_levels(std::move(levels));
}

}  // namespace lumr
