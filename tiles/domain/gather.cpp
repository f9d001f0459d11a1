#include <lumr/tiles/domain/gather.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/domain/sides.hpp>

namespace lumr {

std::vector<double> gather_tiles(const GridFunction& u, std::span<const TileId> tiles) {
    std::vector<std::pair<std::size_t, std::size_t>> stretches;  // The start and the length of each tile's values.
    std::vector<double> values;
    std::size_t size = 0;
    for (const TileId id : tiles) {
        const Counts cells = u.tessellation().grid(id).cells;
        const std::size_t count = point_count(cells);
        if (u.holds(id)) {
            stretches.emplace_back(size, count);
            values.insert(values.end(), u.values(id).begin(), u.values(id).end());
        }
        size += count;
    }
    values = gather_all(u.communicator(), std::move(values));
    std::vector<double> ordered(size);
    const double* next = values.data();
    for (const auto& [start, count] : gather_all(u.communicator(), std::move(stretches))) {
        std::copy_n(std::exchange(next, next + count), count, &ordered[start]);
    }
    return ordered;
}

GridFunction gather_whole(const GridFunction& u) {
    GridFunction whole(u.tessellation());
    const auto values = gather_tiles(u, whole.tiles());
    const double* next = values.data();
    for (const TileId id : whole.tiles()) {
        const auto tile = whole.values(id);
        std::copy_n(std::exchange(next, next + tile.size()), tile.size(), tile.begin());
    }
    return whole;
}

}  // namespace lumr
