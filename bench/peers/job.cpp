#include "job.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <map>

#include <lumr/core/stopwatch.hpp>
#include <lumr/solvers/solver.hpp>

#ifdef LUMR_WITH_MPI
#include <lumr/core/mpi.hpp>
#endif

#include "contenders.hpp"

namespace lumr::peers {
namespace {

namespace fs = std::filesystem;

// Both ends are the same program, so values travel as their bytes.
template <class T>
void save(const fs::path& path, const T* values, std::size_t count = 1) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::ofstream file(path, std::ios::binary);
    file.write(reinterpret_cast<const char*>(values), static_cast<std::streamsize>(count * sizeof(T)));
    if (!file.flush()) throw ResourceError(fmt::format("cannot write {}", path.string()));
}

template <class T>
void load(const fs::path& path, T* values, std::size_t count = 1) {
    std::ifstream file(path, std::ios::binary);
    file.read(reinterpret_cast<char*>(values), static_cast<std::streamsize>(count * sizeof(T)));
    if (!file) throw ResourceError(fmt::format("cannot read {}", path.string()));
}

/// Calls `transfer(file, array)` for each array of a system.
template <class System, class Transfer>
void for_each_array(const fs::path& folder, System& system, const Transfer& transfer) {
    for (const Arm arm : all_arms) transfer(folder / ("arm" + std::to_string(arm)), system.weights[arm]);
    transfer(folder / "load", system.load);
}

void hand_back(const fs::path& folder, const Figures& figures, const std::vector<double>& x) {
    save(folder / "figures", &figures);
    save(folder / "answer", x.data(), x.size());
}

/// From /proc, since the figure of getrusage starts at the parent's.
double peak_resident_bytes() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    double kilobytes = 0;
    return status >> kilobytes ? 1024 * kilobytes : std::numeric_limits<double>::quiet_NaN();
}

/// This rank's figures, and its part of the answer with zeros elsewhere.
Outcome solve_by_lumr(const Job& job, const Communicator& communicator) {
    Stopwatch clock;
    ProblemFile file = problem_of(job.which, job.layout);
    file.options.tolerance = job.tolerance;
    file.options.threads = job.threads;
    file.options.communicator = communicator;
    const Solution u = Solver(file.tessellation, file.problem, file.options).try_solve();
    const Report& report = u.report();
    const Figures figures{.seconds = report.seconds.setup + report.seconds.solve,
                          .iterations = report.iterations,
                          .whole_seconds = clock.lap(),
                          .peak_bytes = peak_resident_bytes(),
                          .unknowns = report.unknowns,
                          .reported_residual = report.residual,
                          .converged = report.converged()};
    return {figures, job.wants_answer ? interior_values(u) : std::vector<double>()};
}

#ifdef LUMR_WITH_MPI
/// A rank that throws leaves without `MPI_Finalize`, which would wait for the others; `mpiexec` then ends them.
void do_lumr_on_ranks(const fs::path& folder, const Job& job) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Barrier(MPI_COMM_WORLD);
    auto [figures, x] = solve_by_lumr(job, from_mpi(MPI_COMM_WORLD));
    for (double* figure : {&figures.seconds, &figures.whole_seconds, &figures.peak_bytes}) {
        MPI_Allreduce(MPI_IN_PLACE, figure, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    }
    MPI_Allreduce(MPI_IN_PLACE, x.data(), static_cast<int>(x.size()), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) hand_back(folder, figures, x);
    MPI_Finalize();
}
#endif

void do_lumr(const fs::path& folder, const Job& job) {
#ifdef LUMR_WITH_MPI
    if (job.ranks > 0) return do_lumr_on_ranks(folder, job);
#endif
    const auto [figures, x] = solve_by_lumr(job, Communicator());
    hand_back(folder, figures, x);
}

void do_peer(const fs::path& folder, const Job& job) {
    GridSystem system(job.layout.tiles * job.layout.cells - 1);
    for_each_array(folder, system, [](const fs::path& path, auto& array) { load(path, array.data(), array.size()); });
    const bool symmetric = is_symmetric(job.which);
    const auto finish = [&](const Answer& answer) {
        hand_back(folder, {.seconds = answer.seconds, .iterations = answer.iterations}, answer.x);
    };
    if (job.contender == Contender::matvec) return finish(time_product(system));
    if (job.contender == Contender::fft) return finish(solve_by_fft(system));
    if (job.contender == Contender::direct) {
        return finish(symmetric ? solve_by_cholmod(system) : solve_by_umfpack(system));
    }
    const HypreSession session;
    const Answer answer = job.contender == Contender::pfmg
                              ? solve_by_pfmg(system, job.tuning, job.tolerance, MPI_COMM_WORLD)
                              : solve_by_boomeramg(system, symmetric, job.tolerance, MPI_COMM_WORLD);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) finish(answer);
}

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
    for_each_array(folder_, system, [](const fs::path& path, auto& array) { save(path, array.data(), array.size()); });
}

Outcome Launcher::run(const Job& job) const {
    save(folder_ / "job", &job);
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
    load(folder_ / "figures", &outcome.figures);
    load(folder_ / "answer", outcome.x.data(), outcome.x.size());
    return outcome;
}

void do_job(const fs::path& folder) {
    Job job;
    load(folder / "job", &job);
    if (job.contender == Contender::lumr) {
        do_lumr(folder, job);
    } else {
        do_peer(folder, job);
    }
}

}  // namespace lumr::peers
