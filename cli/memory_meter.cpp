#include "memory_meter.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace lumr::cli {
namespace {

std::optional<double> high_water_megabytes() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        double kilobytes = 0;
        if (word == "VmHWM:" && status >> kilobytes) return kilobytes / 1024;
    }
    return std::nullopt;
}

}  // namespace

MemoryMeter::MemoryMeter() {
#ifdef __GLIBC__
    ::malloc_trim(0);  // What earlier runs freed would otherwise be used again unseen.
#endif
    std::ofstream reset("/proc/self/clear_refs");
    if (reset << "5" << std::flush) start_ = high_water_megabytes();  // See proc(5).
}

std::optional<double> MemoryMeter::peak_megabytes() const {
    const auto peak = high_water_megabytes();
    if (!start_ || !peak) return std::nullopt;
    return std::max(*peak - *start_, 0.0);
}

}  // namespace lumr::cli
