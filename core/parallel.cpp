#include <lumr/core/parallel.hpp>

#include <omp.h>
#include <algorithm>
#include <atomic>
#include <exception>

namespace lumr {

void parallel_ranges(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body) {
    // Several ranges a thread even out unequal tiles; few keep threads from faulting in the same huge page.
    constexpr std::size_t ranges_per_thread = 8;
    const auto threads = static_cast<std::size_t>(thread_count());
    const std::size_t ranges = std::min(count / grain, threads * ranges_per_thread);
    if (threads == 1 || ranges <= 1) {
        if (count > 0) body(0, count);
        return;
    }
    std::exception_ptr error;
    std::atomic<std::size_t> failed = ranges;
    const std::size_t share = (ranges + threads - 1) / threads;
#pragma omp parallel for schedule(dynamic)
    for (std::size_t turn = 0; turn < share * threads; ++turn) {
        const std::size_t range = turn % threads * share + turn / threads;  // Threads start far apart.
        if (range >= failed) continue;
        try {
            body(count * range / ranges, count * (range + 1) / ranges);
        } catch (...) {
#pragma omp critical(lumr_parallel_error)
            if (range < failed) {
                failed = range;
                error = std::current_exception();
            }
        }
    }
    if (error) std::rethrow_exception(error);
}

int thread_count() {
    return omp_in_parallel() != 0 ? 1 : omp_get_max_threads();
}

ThreadScope::ThreadScope(int threads) : previous_(omp_get_max_threads()) {
    if (threads > 0) omp_set_num_threads(threads);
}

ThreadScope::~ThreadScope() {
    omp_set_num_threads(previous_);
}

}  // namespace lumr
