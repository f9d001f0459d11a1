// Loops over the entries of a scheme's vectors, on threads. Each is one pass through memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <mutex>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr::stepping {

inline constexpr std::size_t entries_worth_a_thread = 1 << 14;

/// Calls `body(p)` for each p below `count`. No call may read what another writes.
template <class Body>
void for_each_entry(std::size_t count, const Body& body) {
    parallel_ranges(count, entries_worth_a_thread, [&](std::size_t first, std::size_t last) {
#pragma omp simd
        for (std::size_t p = first; p < last; ++p) body(p);
    });
}

/// The largest magnitude of `value(p)`, over all ranks.
template <class Value>
double largest_entry(const Communicator& ranks, std::size_t count, const Value& value) {
    std::mutex mutex;
    double largest = 0;
    parallel_ranges(count, entries_worth_a_thread, [&](std::size_t first, std::size_t last) {
        double here = 0;
#pragma omp simd reduction(max : here)
        for (std::size_t p = first; p < last; ++p) {
            const double size = std::abs(value(p));
            here = size > here ? size : here;
        }
        const std::scoped_lock lock(mutex);
        largest = std::max(largest, here);
    });
    return max_over_ranks(ranks, largest);
}

}  // namespace lumr::stepping
