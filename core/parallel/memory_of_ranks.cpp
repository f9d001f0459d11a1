#include <lumr/core/parallel/memory_of_ranks.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/memory.hpp>

namespace lumr {

void require_memory_on(const Communicator& ranks, double bytes, std::string_view what, std::string_view remedy,
                       std::vector<MemoryLimit> (*limits)()) {
    if (bytes < memory_surely_there) return;
    auto mine = limits();
    std::ranges::sort(mine, {}, &MemoryLimit::bytes);  // The message names the lowest limit that is passed.
    std::set<std::uint64_t> my_pools;                  // A control group may be mounted twice.
    for (const auto& limit : mine) my_pools.insert(limit.pool);
    const auto pools = gather_all(ranks, std::vector(my_pools.begin(), my_pools.end()));

    collectively(ranks, [&] {
        for (const auto& limit : mine) {
            const auto sharers = limit.pool == MemoryLimit::own ? 1 : std::ranges::count(pools, limit.pool);
            const double needed = bytes / ranks.size() * static_cast<double>(sharers);
            if (needed <= limit.bytes) continue;
            if (ranks.size() == 1) refuse_memory(needed, limit, what, remedy);
            refuse_memory(needed, limit, fmt::format("{}, on {} of its {} ranks,", what, sharers, ranks.size()),
                          remedy);
        }
    });
}

}  // namespace lumr
