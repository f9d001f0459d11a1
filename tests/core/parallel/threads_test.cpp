#include <gtest/gtest.h>
#include <omp.h>
#include <sys/wait.h>
#include <unistd.h>
#include <atomic>
#include <csignal>
#include <latch>
#include <set>
#include <thread>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/cores.hpp>

namespace lumr {
namespace {

/// Calls `body(i)` on `count` different threads at once.
void on_each_thread(int count, const std::function<void(std::size_t)>& body) {
    const ThreadScope threads(count);
    std::latch all_here(count);
    parallel_for(count, [&](std::size_t i) {
        all_here.arrive_and_wait();
        body(i);
    });
}

TEST(ParallelFor, VisitsEachIndexOnceInLoopAfterLoop) {
    for (const int count : {2, 5, 3}) {
        const ThreadScope threads(count);
        std::vector<int> visits(100);
        for (int loop = 0; loop < 2000; ++loop) parallel_for(visits.size(), [&](std::size_t i) { ++visits[i]; });
        EXPECT_EQ(visits, std::vector(100, 2000));
    }
}

TEST(ParallelFor, ThreadsHaveOpenMpNumbersOfTheirOwn) {
    std::vector<int> numbers(3);
    on_each_thread(3, [&](std::size_t i) { numbers[i] = omp_get_thread_num(); });
    EXPECT_EQ(std::set(numbers.begin(), numbers.end()), (std::set{0, 1, 2}));
}

TEST(ParallelFor, ALoopWithinALoopStaysOnItsThread) {
    on_each_thread(2, [](std::size_t) {
        const ThreadScope threads(4);
        EXPECT_EQ(thread_count(), 1);
    });
}

std::atomic<bool> is_held;

TEST(ParallelFor, DoesNotWaitForAThreadThatIsNotRunning) {
    const pthread_t caller = ::pthread_self();
    pthread_t helper{};
    on_each_thread(2, [&](std::size_t) {
        if (::pthread_self() != caller) helper = ::pthread_self();
    });
    // Hold the helper in a signal handler, as a busy machine would hold it off the cores. It must be asleep by then.
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    const auto before = std::signal(SIGUSR1, [](int) {
        for (is_held = true; is_held;) ::usleep(1000);
    });
    ::pthread_kill(helper, SIGUSR1);
    while (!is_held) std::this_thread::yield();

    const ThreadScope threads(2);
    int visits = 0;
    parallel_for(100, [&](std::size_t) { ++visits; });
    EXPECT_EQ(visits, 100);
    is_held = false;
    std::signal(SIGUSR1, before);
}

TEST(ParallelFor, HasThreadsInAForkedChild) {
    const auto nothing = [](std::size_t) {};
    on_each_thread(2, nothing);
    const pid_t child = ::fork();
    if (child == 0) {
        on_each_thread(2, nothing);
        ::_exit(0);
    }
    int status = -1;
    ::waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
}

TEST(UsableCores, AreNoFewerWhenOpenMpBindsThreads) {
    const auto count = [] {
        const cpu_set_t cores = usable_cores();
        return std::min(CPU_COUNT(&cores), 2);
    };
    // In this style the statement runs in a fresh process, where OpenMP reads the environment anew.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    ::setenv("OMP_PROC_BIND", "true", 1);
    EXPECT_EXIT(::_exit(count()), ::testing::ExitedWithCode(count()), "");
    ::unsetenv("OMP_PROC_BIND");
}

}  // namespace
}  // namespace lumr
