// Large matrices, and too little memory for them. A limit is set in a process of its own.
#include <lumr/core/algebra/sparse_lu.hpp>

#include <gtest/gtest.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>
#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>

#include <lumr/solvers/matrix_solver.hpp>

namespace lumr {
namespace {

using Entries = std::vector<SparseMatrix::Entry>;

/// Joins each row to those that are `steps` before it. Its rows sum to 1, so that it maps a vector of ones to itself.
SparseMatrix grid_matrix(int size, const std::vector<int>& steps = {}) {
    Entries entries(size);
    for (int i = 0; i < size; ++i) entries[i] = {i, i, 1};
    for (const int step : steps) {
        for (int i = step, j = 0; i < size; ++i, ++j)
            entries.insert(entries.end(), {{i, i, 1}, {j, j, 1}, {i, j, -1}, {j, i, -1}});
    }
    return {size, size, entries};
}

bool solves_for_ones(const SparseMatrix& matrix) {
    std::vector<double> x(matrix.rows());
    SparseLu(matrix).apply(std::vector(x.size(), 1.0), x);
    return std::ranges::all_of(x, [](double each) { return std::abs(each - 1) < 1e-9; });
}

/// Lets the process map this much more than it has now.
void leave_room(double bytes) {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    rlimit limit{};
    ::getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = static_cast<rlim_t>(pages * ::getpagesize() + bytes);
    ::setrlimit(RLIMIT_AS, &limit);
}

/// Expects `work`, in a new process, to print nothing and to return or throw what matches `pattern`.
void expect_alone(const std::function<std::string()>& work, const std::string& pattern) {
    ::setenv("OMP_NUM_THREADS", "1", 1);  // Or OpenBLAS's buffers would make the limits depend on the machine.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    const auto report = [&] {
        std::fflush(stdout);
        ::dup2(STDERR_FILENO, STDOUT_FILENO);
        try {
            std::cerr << work();
        } catch (const ResourceError& error) {
            std::cerr << error.what();
        }
        std::fflush(stdout);
        ::_exit(0);
    };
    EXPECT_EXIT(report(), testing::ExitedWithCode(0), "^" + pattern);
}

std::size_t heap_in_use() {
    const auto heap = ::mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

TEST(SparseLu, SolvesTwelveMillionRows) {
    expect_alone([] { return solves_for_ones(grid_matrix(12'000'000)) ? "solved" : "wrong"; }, "solved$");
}

TEST(SparseLu, ThrowsQuietlyAndLeaksNothingWhereverMemoryRunsOut) {
    const auto squeeze = []() -> std::string {
        constexpr int side = 220;
        const SparseMatrix grid = grid_matrix(side * side, {1, side});
        leave_room(1e9);
        solves_for_ones(grid_matrix(3));  // BLAS gets its buffer.
        const std::size_t before = heap_in_use();
        for (int megabytes = 3, refusals = 0; megabytes < 120; megabytes += 2) {
            leave_room(megabytes * 1e6);
            try {
                return solves_for_ones(grid) && refusals > 3 ? "solved in the end" : "wrong, or too soon";
            } catch (const ResourceError&) {
                ++refusals;
            }
            if (heap_in_use() > before + 50'000) return "leaked";
        }
        return "never solved";
    };
    expect_alone(squeeze, "solved in the end$");
}

TEST(MatrixSolver, RefusesFactorsThatCannotFitBeforeMakingThem) {
    const auto solve = [] {
        constexpr int side = 50;
        SparseMatrix cube = grid_matrix(side * side * side, {1, side, side * side});
        leave_room(200e6);
        const MatrixSolver solver(std::move(cube));
        return "set up";
    };
    expect_alone(solve, "the factors of a matrix of 125000 rows would need about");
}

TEST(MatrixSolver, RefusesVectorsThatCannotFitBeforeMakingThem) {
    const auto solve = [] {
        SparseMatrix matrix = grid_matrix(3'000'000);
        leave_room(200e6);
        const MatrixSolver solver(std::move(matrix), {.method = Method::ilu});
        return "set up";
    };
    expect_alone(solve, "method ilu on a matrix of 3000000 rows would need about");
}

}  // namespace
}  // namespace lumr
