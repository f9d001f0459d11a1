#include <lumr/core/parallel/parallel.hpp>

#include <omp.h>
#include <pthread.h>
#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <tuple>

#include <lumr/core/parallel/thread_team.hpp>

namespace lumr {
namespace {

thread_local bool is_leading_team = false;

/// This thread's team, which starts with its first loop.
ThreadTeam& team_of(int size) {
    thread_local std::unique_ptr<ThreadTeam> team;
    // A forked child has none of the threads, so it must neither use the team nor wait for its end.
    [[maybe_unused]] static const int registered =
        ::pthread_atfork(nullptr, nullptr, [] { std::ignore = team.release(); });
    if (!team || team->size() != size) team = std::make_unique<ThreadTeam>(size);
    return *team;
}

void run_on_team(int size, const std::function<void()>& work) {
    ThreadTeam& team = team_of(size);
    const ThreadScope serial(1);  // OpenMP does not know that this thread is in a loop, and BLAS asks OpenMP.
    is_leading_team = true;
    team.run(work);
    is_leading_team = false;
}

}  // namespace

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
    std::mutex error_mutex;
    std::atomic<std::size_t> failed = ranges;
    const std::size_t share = (ranges + threads - 1) / threads;
    std::atomic<std::size_t> next_turn = 0;
    run_on_team(static_cast<int>(threads), [&] {
        for (std::size_t turn = next_turn++; turn < share * threads; turn = next_turn++) {
            const std::size_t range = turn % threads * share + turn / threads;  // Threads start far apart.
            if (range >= failed) continue;
            try {
                body(count * range / ranges, count * (range + 1) / ranges);
            } catch (...) {
                const std::scoped_lock lock(error_mutex);
                if (range < failed) {
                    failed = range;
                    error = std::current_exception();
                }
            }
        }
    });
    if (error) std::rethrow_exception(error);
}

int thread_count() {
    return is_leading_team || omp_in_parallel() != 0 ? 1 : omp_get_max_threads();
}

ThreadScope::ThreadScope(int threads) : previous_(omp_get_max_threads()) {
    if (threads > 0) omp_set_num_threads(threads);
}

ThreadScope::~ThreadScope() {
    omp_set_num_threads(previous_);
}

}  // namespace lumr
