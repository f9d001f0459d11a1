// Solving on the ranks of an MPI communicator. Only in a build with MPI, which defines LUMR_WITH_MPI.
#pragma once

#include <mpi.h>

#include <lumr/core/communicator.hpp>

namespace lumr {

/// For `Options::communicator`. Every rank of `ranks` calls this, and then makes the same calls to lumr. The caller
/// starts MPI, with `MPI_THREAD_FUNNELED` or more, and ends it; lumr does neither, and keeps its messages to a
/// duplicate of `ranks`. Throws `InputError` if MPI is not running.
///
/// The result and its copies serve one thread at a time. Threads that solve at once need `MPI_THREAD_MULTIPLE`, and a
/// result each.
Communicator from_mpi(MPI_Comm ranks);

}  // namespace lumr
