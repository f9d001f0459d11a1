#include <lumr/tiles/domain/gather.hpp>

#include <algorithm>
#include <bit>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

std::vector<double> gather_tiles(const GridFunction& u, std::span<const Index> tiles) {
    std::vector<std::pair<std::size_t, std::size_t>> stretches;  // The start and the length of each tile's values.
    std::vector<double> values;
    std::size_t size = 0;
    for (const Index& place : tiles) {
        const std::size_t count = u.tessellation().grid_at(place).point_count();
        if (u.holds_place(place)) {
            stretches.emplace_back(size, count);
            values.insert(values.end(), u.values_at(place).begin(), u.values_at(place).end());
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
    const auto values = gather_tiles(u, whole.places());
    const double* next = values.data();
    for (const Index& place : whole.places()) {
        const auto tile = whole.values_at(place);
        std::copy_n(std::exchange(next, next + tile.size()), tile.size(), tile.begin());
    }
    return whole;
}

std::optional<GridFunction> with_tiles_if_lacking(const GridFunction& u, const std::vector<Index>& wanted,
                                                  const Communicator& communicator) {
    const auto lacking = std::ranges::count_if(wanted, [&](const Index& place) { return !u.holds_place(place); });
    if (sum_over_ranks(communicator, lacking) == 0) return std::nullopt;

    const Tessellation& tessellation = u.tessellation();
    constexpr int nobody = -1;
    std::vector<std::pair<Index, int>> held;
    for (const Index& place : u.places()) held.emplace_back(place, communicator.rank());
    std::vector<int> holders(tessellation.levels().size(), nobody);
    for (const auto& [place, rank] : gather_all(communicator, std::move(held)))
        holders[tessellation.number_of(place)] = rank;
    for (const Index& place : u.places()) holders[tessellation.number_of(place)] = communicator.rank();

    std::vector<std::vector<std::int64_t>> lists(communicator.size());
    collectively(communicator, [&] {
        for (const Index& place : wanted) {
            const int rank = holders[tessellation.number_of(place)];
            if (rank == nobody) throw InputError("a grid function lacks some of its tiles, on every rank");
            lists[rank].insert(lists[rank].end(), place.begin(), place.end());
        }
    });
    lists = communicator.transport().swap_lists(lists);
    for (auto& list : lists) {
        const auto asked = std::exchange(list, {});
        for (std::size_t k = 0; k < asked.size(); k += max_axes) {
            for (const double value : u.values_at({asked[k], asked[k + 1], asked[k + 2]}))
                list.push_back(std::bit_cast<std::int64_t>(value));
        }
    }
    lists = communicator.transport().swap_lists(lists);

    GridFunction result = GridFunction::on_places(tessellation, wanted, communicator);
    std::vector<std::size_t> read(lists.size());
    for (const Index& place : wanted) {
        const int rank = holders[tessellation.number_of(place)];
        for (double& value : result.values_at(place)) value = std::bit_cast<double>(lists[rank][read[rank]++]);
    }
    return result;
}

}  // namespace lumr
