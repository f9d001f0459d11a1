#include <gtest/gtest.h>
#include <filesystem>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/solvers/matrix_solver.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr {
namespace {

std::ptrdiff_t threads_of_process() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

int threads_to_solve(int tiles, const Options& options) {
    const Problem problem{.equation = {.f = 1.0}, .boundary = {value(0.0)}};
    return Solver(Tessellation::uniform({0, 1}, {0, 1}, tiles, 16), problem, options).solve().report().threads;
}

TEST(DefaultThreads, ASmallProblemStartsNone) {
    const ThreadScope machine(7);
    const auto before = threads_of_process();
    for (const Method method : {Method::automatic, Method::gropp_keyes, Method::schwarz})
        EXPECT_EQ(threads_to_solve(4, {.method = method}), 1);
    EXPECT_EQ(MatrixSolver(SparseMatrix(1, 1, {{0, 0, 2.0}})).solve(std::vector{1.0}).report.threads, 1);
    EXPECT_LE(threads_of_process(), before);
}

TEST(DefaultThreads, ALargeProblemTakesAllAndANumberIsObeyed) {
    const ThreadScope machine(3);
    EXPECT_EQ(threads_to_solve(24, {}), 3);
    EXPECT_EQ(threads_to_solve(4, {.threads = 2}), 2);
}

}  // namespace
}  // namespace lumr
