#include <lumr/cli/run/ranks.hpp>

#include <fmt/format.h>
#include <chrono>
#include <thread>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#ifdef LUMR_WITH_MPI
#include <lumr/core/mpi.hpp>
#endif

#include <lumr/cli/run/launch.hpp>

namespace lumr::cli {
namespace {

/// Set once the ranks have joined, or this process has to speak for itself.
std::optional<Communicator> joined_world;

#ifdef LUMR_WITH_MPI
bool started_mpi = false;

/// Such as "Open MPI v4.1.4".
std::string mpi_name() {
    std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return text.substr(0, text.find_first_of(std::string_view(",\n\0", 3)));
}

void start_mpi() {
    if (has_rank_been_used()) {
        throw InputError(
            "this rank has started MPI before, and Open MPI allows that once; give each solve an mpirun of its own, or "
            "set LUMR_MPI=off to have each process work alone");
    }
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    started_mpi = true;
    joined_world = from_mpi(MPI_COMM_WORLD);
    if (joined_world->size() == 1 && is_one_of_several()) {
        throw InputError(fmt::format(
            "the launcher started several processes, but MPI finds this one alone, so they belong to different MPIs; "
            "use the mpirun of {}, which lumr was built with, or set LUMR_MPI=off to have each process work alone",
            mpi_name()));
    }
}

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

const char* join_ranks() {
    const Launch launched = launch();
    if (launched.size != 1) {
#ifdef LUMR_WITH_MPI
        start_mpi();
#else
        joined_world.emplace();
        return "this lumr was built without MPI, so each process does the whole work";
#endif
    }
    return launched.lacks_mpi ? "srun started several tasks without MPI, so each does the whole work; use srun "
                                "--mpi=pmix or mpirun, or set LUMR_MPI=off if that is meant"
                              : nullptr;
}

bool is_one_of_several() {
    const Launch launched = launch();
    return launched.size > 1 || launched.rank > 0;
}

const Communicator& world() {
    static const Communicator alone;
    return joined_world ? *joined_world : alone;
}

bool is_first_rank() {
    return (joined_world ? joined_world->rank() : launch().rank) == 0;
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
    if (!joined_world && !is_first_rank()) {
        // A launcher ends all ranks when one fails, so leave the first time to report. If this one is still here
        // afterwards, the error may be its own.
        constexpr std::chrono::seconds time_to_report(5);
        std::this_thread::sleep_for(time_to_report);
        joined_world.emplace();
    }
#ifdef LUMR_WITH_MPI
    if (started_mpi && !others_arrive_soon()) {
        joined_world.emplace();  // So that this rank speaks.
        report();
        MPI_Abort(MPI_COMM_WORLD, status);
    }
#endif
    report();
    return end_ranks(status);
}

}  // namespace lumr::cli
