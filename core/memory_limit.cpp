#include <lumr/core/memory_limit.hpp>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>
#include <algorithm>
#include <fstream>

#include <lumr/core/error.hpp>

namespace lumr {

double memory_limit() {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        rlimit own{};
        if (getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
            limit = std::min(limit, static_cast<double>(own.rlim_cur));
    }
    for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (double bytes = 0; std::ifstream(path) >> bytes) limit = std::min(limit, bytes);
    }
    return limit;
}

void require_memory(double bytes, std::string_view what, std::string_view remedy) {
    constexpr double surely_there = 50e6;
    if (bytes < surely_there || bytes <= memory_limit()) return;
    throw ResourceError(fmt::format("{} would need about {:.3g} GB of memory, and {:.3g} GB can be had; {}", what,
                                    bytes / 1e9, memory_limit() / 1e9, remedy));
}

}  // namespace lumr
