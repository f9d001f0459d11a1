#include <lumr/tiles/domain/gather.hpp>

#include <algorithm>
#include <bit>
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

std::optional<GridFunction> with_tiles_if_lacking(const GridFunction& u, const std::vector<TileId>& wanted,
                                                  const Communicator& communicator) {
    const auto lacking = std::ranges::count_if(wanted, [&](TileId id) { return !u.holds(id); });
    if (sum_over_ranks(communicator, lacking) == 0) return std::nullopt;

    const Tessellation& tessellation = u.tessellation();
    constexpr int nobody = -1;
    std::vector<std::pair<TileId, int>> held;
    for (const TileId id : u.tiles()) held.emplace_back(id, communicator.rank());
    std::vector<int> holders(tessellation.levels().size(), nobody);
    for (const auto& [id, rank] : gather_all(communicator, std::move(held))) holders[tessellation.index(id)] = rank;
    for (const TileId id : u.tiles()) holders[tessellation.index(id)] = communicator.rank();

    std::vector<std::vector<std::int64_t>> lists(communicator.size());
    collectively(communicator, [&] {
        for (const TileId id : wanted) {
            const int rank = holders[tessellation.index(id)];
            if (rank == nobody) throw InputError("a grid function lacks some of its tiles, on every rank");
            lists[rank].insert(lists[rank].end(), {id.column, id.row});
        }
    });
    lists = communicator.transport().swap_lists(lists);
    for (auto& list : lists) {
        const auto asked = std::exchange(list, {});
        for (std::size_t k = 0; k < asked.size(); k += 2) {
            for (const double value : u.values({static_cast<int>(asked[k]), static_cast<int>(asked[k + 1])}))
                list.push_back(std::bit_cast<std::int64_t>(value));
        }
    }
    lists = communicator.transport().swap_lists(lists);

    GridFunction result(tessellation, wanted, communicator);
    std::vector<std::size_t> read(lists.size());
    for (const TileId id : wanted) {
        const int rank = holders[tessellation.index(id)];
        for (double& value : result.values(id)) value = std::bit_cast<double>(lists[rank][read[rank]++]);
    }
    return result;
}

}  // namespace lumr
