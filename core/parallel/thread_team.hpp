// Threads that help with a loop, and give up their cores between loops.
//
// A plain `omp parallel for` ends in a barrier, where every thread spins until all have come, also those that found
// nothing to do. On a busy machine some are not running, so each loop costs a time slice of the scheduler; and only the
// environment, before the program is loaded, can stop the spinning. So a team is one OpenMP region that lasts, and does
// its own waiting. Its threads still have OpenMP's numbers, places and stack sizes.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>

namespace lumr {

/// Serves one calling thread.
class ThreadTeam {
public:
    /// `size` counts the caller.
    explicit ThreadTeam(int size);
    ThreadTeam(const ThreadTeam&) = delete;
    ThreadTeam& operator=(const ThreadTeam&) = delete;
    ~ThreadTeam();

    [[nodiscard]] int size() const { return size_; }

    /// Calls `work` here, and on each helper that gets to it before this call of it returns; waits for those alone. So
    /// `work` must take tasks from a common list until none is left. It must not throw.
    void run(const std::function<void()>& work);

private:
    void open_region();
    void help();

    int size_;
    std::atomic<const std::function<void()>*> work_ = nullptr;
    std::atomic<std::uint64_t> round_ = 0;  ///< Counts the calls of `run`.
    std::atomic<int> busy_ = 0;             ///< The helpers that may be in `work_`.
    bool closing_ = false;
    std::mutex mutex_;
    std::condition_variable round_begun_;
    std::condition_variable helpers_done_;
    std::condition_variable closed_;
    std::thread opener_;  ///< Sleeps as thread 0 of the region, in place of the caller, which must stay outside it.
};

}  // namespace lumr
