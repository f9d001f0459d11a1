#include <lumr/core/parallel/thread_team.hpp>

#include <omp.h>
#include <chrono>
#include <system_error>

#include <lumr/core/support/host_state.hpp>

namespace lumr {
namespace {

/// Calls `is_over` until it holds, but only for about as long as falling asleep and being woken would take.
template <class Condition>
bool is_over_soon(const Condition& is_over) {
    constexpr std::chrono::microseconds patience(100);
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (!is_over()) {
        if (std::chrono::steady_clock::now() > deadline) return false;
    }
    return true;
}

}  // namespace

ThreadTeam::ThreadTeam(int size) : size_(size) {
    const SigtermBlock block;  // On a helper, the handler that METIS sets for a while would crash.
    try {
        opener_ = std::thread([this] { open_region(); });
    } catch (const std::system_error&) {
        // The system has no thread to spare, so the caller does all the work.
    }
}

ThreadTeam::~ThreadTeam() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    round_begun_.notify_all();
    closed_.notify_one();
    if (opener_.joinable()) opener_.join();
}

void ThreadTeam::run(const std::function<void()>& work) {
    work_ = &work;
    {
        const std::scoped_lock lock(mutex_);
        ++round_;
    }
    round_begun_.notify_all();
    work();
    // A helper counts itself busy before it looks for work, so it either finds none or is waited for.
    work_ = nullptr;
    const auto all_done = [&] { return busy_ == 0; };
    if (is_over_soon(all_done)) return;
    std::unique_lock lock(mutex_);
    helpers_done_.wait(lock, all_done);
}

void ThreadTeam::open_region() {
#pragma omp parallel num_threads(size_)
    if (omp_get_thread_num() == 0) {
        std::unique_lock lock(mutex_);
        closed_.wait(lock, [&] { return closing_; });
    } else {
        help();
    }
}

void ThreadTeam::help() {
    std::uint64_t last_round = 0;
    const auto has_begun = [&] { return round_ != last_round; };
    const auto yield_and_look = [&] {
        std::this_thread::yield();  // Any thread with work to do comes first.
        return has_begun();
    };
    while (true) {
        if (!is_over_soon(yield_and_look)) {
            std::unique_lock lock(mutex_);
            round_begun_.wait(lock, [&] { return has_begun() || closing_; });
            if (closing_) return;
        }
        last_round = round_;
        ++busy_;
        if (const auto* work = work_.load()) (*work)();
        if (--busy_ == 0) {
            const std::scoped_lock lock(mutex_);
            helpers_done_.notify_one();
        }
    }
}

}  // namespace lumr
