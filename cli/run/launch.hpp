// What a launcher such as mpirun tells a process, which can be read without starting MPI.
#pragma once

#include <optional>

namespace lumr::cli {

struct Launch {
    int rank = 0;
    std::optional<int> size = 1;  ///< Some launchers tell it to MPI alone.
    bool lacks_mpi = false;       ///< Slurm started several tasks, and gave them no way to meet.
};

/// That of a plain run if there is no launcher, or if `LUMR_MPI=off` says to ignore it.
Launch launch();

/// Whether a lumr before this one, in the same script, has started MPI as this rank; if not, records that this one
/// does. Open MPI up to version 4 fails obscurely the second time. Under other launchers this is false.
bool has_rank_been_used();

}  // namespace lumr::cli
