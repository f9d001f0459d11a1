// A caller whose threads solve at once. It fails by an exit status that says which check it was.
#include <algorithm>
#include <cmath>
#include <future>

#include <lumr/core/error.hpp>
#include <lumr/core/mpi.hpp>
#include <lumr/solvers/solver.hpp>

namespace {

bool solves_for(double slope, const lumr::Options& options) {
    const lumr::Problem problem{.boundary = {lumr::value([=](double x, double) { return slope * x; })}};
    const auto u = lumr::Solver(lumr::Tessellation::uniform({0, 1}, {0, 1}, 8, 16), problem, options).solve();
    return std::abs(u.at(0.3, 0.6) - 0.3 * slope) < 1e-6;
}

bool threads_share_mumps() {
    std::vector<std::future<bool>> threads;
    for (const double slope : {1, 2, 3}) {
        const lumr::Options options{.communicator = lumr::from_mpi(MPI_COMM_WORLD),
                                    .coarse = lumr::CoarseSolve::distributed};
        threads.push_back(std::async(std::launch::async, [=] {
            bool right = true;
            for (int round = 0; round < 3; ++round) right = solves_for(slope, options) && right;
            return right;
        }));
    }
    return std::ranges::all_of(threads, &std::future<bool>::get);
}

bool is_refused(const lumr::Options& options) try {
    solves_for(1, options);
    return false;
} catch (const lumr::InputError&) {
    return true;
}

/// A second thread comes in the middle of a solve.
bool threads_cannot_share_a_communicator() {
    const lumr::Options second{.method = lumr::Method::gropp_keyes, .communicator = lumr::from_mpi(MPI_COMM_WORLD)};
    lumr::Options first = second;
    bool second_is_refused = false;
    first.progress = [&](int, double) { second_is_refused = std::async(std::launch::async, is_refused, second).get(); };
    return is_refused(first) && second_is_refused;
}

}  // namespace

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &provided);
    const int status = !threads_share_mumps() ? 1 : !threads_cannot_share_a_communicator() ? 2 : 0;
    MPI_Finalize();
    return status;
}
