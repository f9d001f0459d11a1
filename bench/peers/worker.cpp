#include "worker.hpp"

#include <cstdlib>

#include <lumr/core/support/memory.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/solver.hpp>

#ifdef LUMR_WITH_MPI
#include <lumr/core/mpi.hpp>
#endif

#include "contenders.hpp"
#include "heat_steps.hpp"
#include "job_files.hpp"

namespace lumr::peers {
namespace {

namespace fs = std::filesystem;

void hand_back(const fs::path& folder, const Figures& figures, const std::vector<double>& x) {
    write_raw(folder / "figures", &figures);
    write_raw(folder / "answer", x.data(), x.size());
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
                          .converged = report.converged(),
                          .solver_used = from_name<Method>(report.solver_used).value()};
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
    const auto [figures, x] = job.steps > 0 ? step_by_lumr(job) : solve_by_lumr(job, Communicator());
    hand_back(folder, figures, x);
}

void do_peer(const fs::path& folder, const Job& job) {
    GridSystem system(job.layout.tiles * job.layout.cells - 1, job.layout.dimension);
    for_each_array(folder, system,
                   [](const fs::path& path, auto& array) { read_raw(path, array.data(), array.size()); });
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
    if (job.steps > 0) {
        const auto [figures, x] = step_by_pfmg(system, job);
        return hand_back(folder, figures, x);
    }
    const Answer answer = job.contender == Contender::pfmg
                              ? solve_by_pfmg(system, job.tuning, job.tolerance, MPI_COMM_WORLD)
                              : solve_by_boomeramg(system, symmetric, job.tolerance, MPI_COMM_WORLD);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) finish(answer);
}

}  // namespace

void do_job(const fs::path& folder) {
    Job job;
    read_raw(folder / "job", &job);
    if (job.contender == Contender::lumr) {
        do_lumr(folder, job);
    } else {
        do_peer(folder, job);
    }
}

}  // namespace lumr::peers
