// Direct solves with a sparse matrix that is spread over ranks, by MUMPS.
#pragma once

#include <mpi.h>
#include <memory>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

inline bool mpi_is_running() {
    int started = 0;
    int ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started != 0 && ended == 0;
}

inline bool mpi_serves_many_threads() {
    int level = MPI_THREAD_SINGLE;
    MPI_Query_thread(&level);
    return level == MPI_THREAD_MULTIPLE;
}

/// See `Transport::factor_together`.
std::unique_ptr<Operator> mumps_lu(MPI_Comm ranks, int size, const std::vector<SparseMatrix::Entry>& entries);

}  // namespace lumr
