#include <lumr/cli/run/launch.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <cerrno>
#include <cstdlib>
#include <initializer_list>
#include <string_view>

namespace lumr::cli {
namespace {

/// The number in the first of these environment variables that is set.
std::optional<int> number_in_environment(std::initializer_list<const char*> names) {
    for (const char* name : names) {
        if (const char* text = std::getenv(name)) return std::atoi(text);
    }
    return std::nullopt;
}

}  // namespace

Launch launch() {
    if (const char* choice = std::getenv("LUMR_MPI"); choice != nullptr && std::string_view(choice) == "off") return {};
    // Open MPI's names; those of PMIx; those of PMI, which MPICH and its descendants use.
    const auto rank = number_in_environment({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID"});
    const auto size = number_in_environment({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
    if (rank || size) return {.rank = rank.value_or(0), .size = size};
    return {.lacks_mpi = number_in_environment({"SLURM_STEP_NUM_TASKS"}) > 1};
}

bool has_rank_been_used() {
    const char* folder = std::getenv("OMPI_MCA_orte_jobfam_session_dir");  // mpirun removes it at its end.
    const char* job = std::getenv("OMPI_MCA_ess_base_jobid");
    if (folder == nullptr || job == nullptr) return false;
    const std::string mark = fmt::format("{}/lumr.{}.{}", folder, job, launch().rank);
    const int file = ::open(mark.c_str(), O_WRONLY | O_CREAT | O_EXCL, S_IRUSR);
    if (file < 0) return errno == EEXIST;
    ::close(file);
    return false;
}

}  // namespace lumr::cli
