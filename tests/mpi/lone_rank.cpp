// One rank destroys its solver, as when it runs out of memory, while the others are busy with something else.
#include <lumr/core/mpi.hpp>
#include <lumr/solvers/solver.hpp>
#include <optional>

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const lumr::Communicator ranks = lumr::from_mpi(MPI_COMM_WORLD);
    for (const auto method : {lumr::Method::automatic, lumr::Method::gropp_keyes}) {
        for (int early = 0; early < ranks.size(); ++early) {
            std::optional<lumr::Solver> solver =
                lumr::Solver(lumr::Tessellation::uniform({0, 1}, {0, 1}, 8, 16), {.boundary = {lumr::value(1.0)}},
                             {.method = method, .communicator = ranks, .coarse = lumr::CoarseSolve::distributed});
            solver->solve();
            if (ranks.rank() == early) solver.reset();
            MPI_Barrier(MPI_COMM_WORLD);
        }
    }
    MPI_Finalize();
}
