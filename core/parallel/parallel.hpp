// Loops over tiles, batches and subdomains on OpenMP threads.
#pragma once

#include <cstddef>
#include <functional>

namespace lumr {

/// Calls `body(first, last)` on ranges that cover [0, count), each at least `grain` long where `count` allows.
/// If calls throw, the error of the earliest range is thrown, whatever the number of threads.
void parallel_ranges(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body);

/// Calls `body(i)` for each i in [0, count).
template <class Body>
void parallel_for(std::size_t count, const Body& body, std::size_t grain = 1) {
    parallel_ranges(count, grain, [&](std::size_t first, std::size_t last) {
        for (std::size_t i = first; i < last; ++i) body(i);
    });
}

/// The number of threads that a parallel loop would use now.
int thread_count();

/// Sets the number of threads while it lives; 0 leaves it as it is.
class ThreadScope {
public:
    explicit ThreadScope(int threads);
    ThreadScope(const ThreadScope&) = delete;
    ThreadScope& operator=(const ThreadScope&) = delete;
    ~ThreadScope();

private:
    int previous_;
};

}  // namespace lumr
