#include <lumr/core/memory.hpp>

#include <algorithm>
#include <fstream>
#include <limits>
#include <set>
#include <string>

#include <fmt/format.h>

#include <lumr/core/collectives.hpp>
#include <lumr/core/error.hpp>

namespace lumr {

/// From /proc, since the figure of getrusage starts at the parent's.
double peak_resident_bytes() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    double kilobytes = 0;
    return status >> kilobytes ? 1024 * kilobytes : std::numeric_limits<double>::quiet_NaN();
}

void require_memory(double bytes, std::string_view what, std::string_view remedy) {
    require_memory(Communicator(), bytes, what, remedy);
}

void require_memory(const Communicator& ranks, double bytes, std::string_view what, std::string_view remedy,
                    std::vector<MemoryLimit> (*limits)()) {
    constexpr double surely_there = 50e6;
    if (bytes < surely_there) return;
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
            const std::string whose =
                ranks.size() == 1 ? "" : fmt::format(" on {} of the {} ranks", sharers, ranks.size());
            throw ResourceError(
                fmt::format("{} would need about {:.3g} GB of memory{}, and {:.3g} GB can be had (the limit of {}); {}",
                            what, needed / 1e9, whose, limit.bytes / 1e9, limit.holder, remedy));
        }
    });
}

}  // namespace lumr
