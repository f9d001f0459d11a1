// The program as one of several ranks. Without a launcher, or without MPI in the build, it is the only one.
//
// A rank can start MPI only once, even in different processes. So that a script under a launcher can call lumr again,
// only a command that shares its work starts it.
#pragma once

#include <functional>

#include <lumr/core/communicator.hpp>

namespace lumr::cli {

/// Starts MPI if a launcher started several processes. Throws `InputError` if they cannot meet, and returns a warning
/// if they were never meant to; otherwise null.
[[nodiscard]] const char* join_ranks();
/// Whether a launcher started others beside this process.
bool is_one_of_several();

/// This process alone, until `join_ranks`.
const Communicator& world();
/// Whether this is the rank that prints and writes.
bool is_first_rank();
/// Runs `work` on the first rank, and throws its error on all that have joined.
void on_first_rank(const std::function<void()>& work);

/// Ends MPI, and returns `status`.
int end_ranks(int status);
/// The same after an error, which `report` prints. If the other ranks have not met it too, they are ended by force.
int end_ranks_with_error(int status, const std::function<void()>& report);

}  // namespace lumr::cli
