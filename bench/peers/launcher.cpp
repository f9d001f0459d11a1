#include "launcher.hpp"

#include <map>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "job_files.hpp"

namespace lumr::peers {
namespace {

namespace fs = std::filesystem;

/// This process's environment, with what the job needs in it.
std::vector<std::string> environment_for(const Job& job) {
    const bool peer = job.contender != Contender::lumr;
    std::map<std::string, std::string> values;
    // lumr asks for huge pages itself. They speed up PFMG too, so the peers get them from malloc.
    if (peer) values["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1";
    // Containers often have no user but root, whom Open MPI wants to ask twice.
    if (job.ranks > 0) values["OMPI_ALLOW_RUN_AS_ROOT"] = values["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = std::string("1");
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string text = *entry;
        const std::size_t equals = text.find('=');
        values[text.substr(0, equals)] = text.substr(equals + 1);
    }
    // CHOLMOD asks for four threads whatever the default is; only the limit holds it.
    for (const char* name : {"OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS"}) {
        values[name] = std::to_string(peer ? 1 : job.threads);
    }
    std::vector<std::string> variables;
    for (const auto& [name, value] : values) variables.push_back(fmt::format("{}={}", name, value));
    return variables;
}

/// The command that does a job. Ranks stay on this machine, and talk through shared memory.
std::vector<std::string> command_for(const Job& job, const fs::path& folder) {
    if (job.ranks == 0) return {"/proc/self/exe", "job", folder};
    const std::string count = std::to_string(job.ranks);
    const std::string program = fs::read_symlink("/proc/self/exe");
    return {LUMR_MPIEXEC, "-n",         count,     "--host", std::string("localhost:").append(count),
            "--bind-to",  "none",       "--stdin", "none",   "--mca",
            "btl",        "self,vader", program,   "job",    folder};
}

/// A list as `posix_spawn` takes it.
std::vector<char*> pointers(std::vector<std::string>& texts) {
    std::vector<char*> list;
    for (std::string& text : texts) list.push_back(text.data());
    list.push_back(nullptr);
    return list;
}

}  // namespace

Launcher::Launcher() {
    std::string name = fs::temp_directory_path() / "lumr-bench-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) throw ResourceError(fmt::format("cannot make the folder {}", name));
    folder_ = name;
}

Launcher::~Launcher() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

void Launcher::offer(const GridSystem& system) const {
    for_each_array(folder_, system,
                   [](const fs::path& path, auto& array) { write_raw(path, array.data(), array.size()); });
}

Outcome Launcher::run(const Job& job) const {
    write_raw(folder_ / "job", &job);
    std::vector<std::string> words = command_for(job, folder_);
    std::vector<std::string> variables = environment_for(job);
    pid_t child = 0;
    int status = 0;
    if (::posix_spawn(&child, words.front().c_str(), nullptr, nullptr, pointers(words).data(),
                      pointers(variables).data()) != 0 ||
        ::waitpid(child, &status, 0) != child) {
        throw ResourceError(fmt::format("cannot start {} for a measurement", words.front()));
    }
    if (status != 0) {
        throw Error(fmt::format("{} on {} ended with {} {}", name_of(job.contender), name_of(job.which),
                                WIFEXITED(status) ? "status" : "signal",
                                WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status)));
    }
    Outcome outcome{.figures = {}, .x = std::vector<double>(fs::file_size(folder_ / "answer") / sizeof(double))};
    read_raw(folder_ / "figures", &outcome.figures);
    read_raw(folder_ / "answer", outcome.x.data(), outcome.x.size());
    return outcome;
}

}  // namespace lumr::peers
