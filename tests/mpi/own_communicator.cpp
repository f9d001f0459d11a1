// A caller that owns MPI: its even and odd ranks solve different problems at once.
#include <cmath>

#include <lumr/core/mpi.hpp>
#include <lumr/solvers/solver.hpp>

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm half = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    int ranks = 0;
    MPI_Comm_size(half, &ranks);

    const double slope = 1 + rank % 2;
    const lumr::Problem problem{.boundary = {lumr::value([=](double x, double) { return slope * x; })}};
    lumr::Solver solver(lumr::Tessellation::uniform({0, 1}, {0, 1}, 4, 32), problem,
                        {.communicator = lumr::from_mpi(half)});
    const lumr::Solution u = solver.solve();
    const bool right = std::abs(u.at(0.3, 0.6) - 0.3 * slope) < 1e-7 && u.report().ranks == ranks &&
                       std::ssize(u.tiles()) == 16 / ranks;
    MPI_Finalize();  // The solver outlives MPI.
    return right ? 0 : 1;
}
