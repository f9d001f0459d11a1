#include <lumr/core/support/memory.hpp>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <fmt/format.h>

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
    if (bytes < memory_surely_there) return;
    const MemoryLimit lowest = std::ranges::min(memory_limits(), {}, &MemoryLimit::bytes);
    if (bytes > lowest.bytes) refuse_memory(bytes, lowest, what, remedy);
}

void refuse_memory(double bytes, const MemoryLimit& limit, std::string_view what, std::string_view remedy) {
    throw ResourceError(
        fmt::format("{} would need about {:.3g} GB of memory, and {:.3g} GB can be had (the limit of {}); {}", what,
                    bytes / 1e9, limit.bytes / 1e9, limit.holder, remedy));
}

}  // namespace lumr
