// Taking turns at a library that keeps global state, on several ranks.
#pragma once

#include <mpi.h>
#include <mutex>

namespace lumr {

/// Takes the mutex on all ranks or on none. If each rank simply waited for its own, two ranks could give theirs to
/// different threads, which would then wait for each other.
std::unique_lock<std::mutex> lock_on_all(std::mutex& mutex, MPI_Comm ranks);

/// Whether `here` is true on every rank.
bool holds_on_all(MPI_Comm ranks, bool here);

}  // namespace lumr
