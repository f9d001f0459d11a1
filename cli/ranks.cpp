#include "ranks.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include <lumr/core/collectives.hpp>
#ifdef LUMR_WITH_MPI
#include <chrono>
#include <lumr/core/mpi.hpp>
#include <thread>
#endif

namespace lumr::cli {
namespace {

Communicator& the_world() {
    static Communicator communicator;
    return communicator;
}

bool was_launched() {
    return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"},
                               [](const char* name) { return std::getenv(name) != nullptr; });
}

#ifdef LUMR_WITH_MPI
bool started_mpi = false;

/// The library talks on a communicator of its own, so this barrier meets nothing else.
bool others_arrive_soon() {
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
    int arrived = 0;
    for (int wait = 0; wait < 1000 && arrived == 0; ++wait) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
        MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE);
    }
    return arrived != 0;
}
#endif

}  // namespace

bool start_ranks([[maybe_unused]] int& argc, [[maybe_unused]] char**& argv) {
    if (!was_launched()) return true;
#ifdef LUMR_WITH_MPI
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    started_mpi = true;
    the_world() = from_mpi(MPI_COMM_WORLD);
    return true;
#else
    return false;
#endif
}

const Communicator& world() {
    return the_world();
}

bool is_first_rank() {
    return world().rank() == 0;
}

void on_first_rank(const std::function<void()>& work) {
    collectively(world(), [&] {
        if (is_first_rank()) work();
    });
}

int end_ranks(int status) {
#ifdef LUMR_WITH_MPI
    if (started_mpi) MPI_Finalize();
#endif
    return status;
}

int end_ranks_with_error(int status, const std::function<void()>& report) {
#ifdef LUMR_WITH_MPI
    if (started_mpi && !others_arrive_soon()) {
        the_world() = {};  // So that this rank speaks.
        report();
        MPI_Abort(MPI_COMM_WORLD, status);
    }
#endif
    report();
    return end_ranks(status);
}

}  // namespace lumr::cli
