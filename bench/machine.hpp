// What this machine can do at best, and how work is timed against it.
#pragma once

#include <functional>
#include <vector>

#include <lumr/core/kernels/simd.hpp>

#include "kernels/variants.hpp"

namespace lumr::bench {

/// The benchmark's own kernels for one instruction set.
struct IsaVariants {
    const TileKernels& scalar;
    const TileKernels& within_tile;
    double (*peak)(int rounds);
};
IsaVariants variants_for(Isa isa);

/// Runs each job over and over on a thread of its own, all at once. Returns the least time in which they all ran once,
/// from several trials that take about `budget` seconds together.
double best_seconds(const std::vector<std::function<void()>>& jobs, double budget);

struct MachineLimits {
    Isa isa = Isa::portable;
    int threads = 1;
    double peak_gflops = 0;
    double cache_gbs = 0;   ///< Reading 256 kB a thread.
    double memory_gbs = 0;  ///< Reading 256 MB.
};

MachineLimits measure_machine(Isa isa, int threads, double budget);

}  // namespace lumr::bench
