// The program as one of several ranks. Without a launcher, or without MPI in the build, it is the only one.
#pragma once

#include <functional>

#include <lumr/core/communicator.hpp>

namespace lumr::cli {

/// Starts MPI if a launcher started this process; a plain run does not pay for it.
/// False if there is a launcher, but no MPI in the build.
[[nodiscard]] bool start_ranks(int& argc, char**& argv);
const Communicator& world();
/// Whether this is the rank that prints and writes.
bool is_first_rank();
/// Runs `work` on the first rank, and throws its error on all.
void on_first_rank(const std::function<void()>& work);

/// Ends MPI, and returns `status`.
int end_ranks(int status);
/// The same after an error, which `report` prints. If the other ranks have not met it too, they are ended by force.
int end_ranks_with_error(int status, const std::function<void()>& report);

}  // namespace lumr::cli
