#include <lumr/core/memory.hpp>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// The least of the machine's memory, the control group's limit and the process's own limits, in bytes.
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

}  // namespace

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
    constexpr double surely_there = 50e6;
    if (bytes < surely_there || bytes <= memory_limit()) return;
    throw ResourceError(fmt::format("{} would need about {:.3g} GB of memory, and {:.3g} GB can be had; {}", what,
                                    bytes / 1e9, memory_limit() / 1e9, remedy));
}

}  // namespace lumr
