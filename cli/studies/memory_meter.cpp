#include <lumr/cli/studies/memory_meter.hpp>

#include <algorithm>
#include <cmath>
#include <fstream>

#include <lumr/core/support/memory.hpp>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace lumr::cli {

MemoryMeter::MemoryMeter() {
#ifdef __GLIBC__
    ::malloc_trim(0);  // What earlier runs freed would otherwise be used again unseen.
#endif
    std::ofstream reset("/proc/self/clear_refs");
    if (reset << "5" << std::flush) start_ = peak_resident_bytes();  // See proc(5).
}

std::optional<double> MemoryMeter::peak_megabytes() const {
    const double risen = peak_resident_bytes() - start_;
    if (std::isnan(risen)) return std::nullopt;
    return std::max(risen, 0.0) / (1 << 20);
}

}  // namespace lumr::cli
