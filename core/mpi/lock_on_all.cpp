#include <lumr/core/mpi/lock_on_all.hpp>

#include <algorithm>
#include <chrono>
#include <random>
#include <thread>

namespace lumr {

bool holds_on_all(MPI_Comm ranks, bool here) {
    int holds = here ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &holds, 1, MPI_INT, MPI_LAND, ranks);
    return holds != 0;
}

std::unique_lock<std::mutex> lock_on_all(std::mutex& mutex, MPI_Comm ranks) {
    using std::chrono::microseconds;
    constexpr microseconds first_pause(200);
    constexpr microseconds longest_pause(200'000);
    for (auto pause = first_pause;; pause = std::min(2 * pause, longest_pause)) {
        MPI_Barrier(ranks);  // So that no rank keeps the library from other threads while it waits for a late one.
        if (std::unique_lock lock(mutex, std::try_to_lock); holds_on_all(ranks, lock.owns_lock())) return lock;
        // By chance, and ever longer, so that two threads do not keep meeting.
        std::this_thread::sleep_for(microseconds(std::random_device()()) % pause);
    }
}

}  // namespace lumr
