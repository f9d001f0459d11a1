#include <lumr/solvers/matrix_solver.hpp>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>
#include <lumr/solvers/solver.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

auto is_refused_with(const std::string& cause) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

/// Two Poisson problems, each in the other's rows: the whole diagonal is zero.
SparseMatrix crossed_pair(int side) {
    const SparseMatrix scalar = SimplexPoisson(2, side).matrix;
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < scalar.rows(); ++p) {
        scalar.for_each_in(p, [&](int q, double value) {
            entries.insert(entries.end(), {{2 * p, 2 * q + 1, value}, {2 * p + 1, 2 * q, -2 * value}});
        });
    }
    return {2 * scalar.rows(), 2 * scalar.rows(), entries};
}

TEST(BlockSize, LetsEveryMethodPivotWithinANode) {
    const SparseMatrix matrix = crossed_pair(8);
    std::vector<double> x(matrix.rows());
    for (int k = 0; k < matrix.rows(); ++k) x[k] = std::cos(k);
    for (const Method method : {Method::schwarz, Method::acm1, Method::acm2, Method::asc}) {
        Options options{.method = method, .interior = InteriorSolver::ilu, .subdomains = {.parts = 5}};
        EXPECT_EQ(MatrixSolver(matrix, options).try_solve(x).report.reason, StopReason::zero_pivot);
        options.block_size = 2;
        EXPECT_LT(test::max_difference(MatrixSolver(matrix, options).solve(times(matrix, x)).x, x), 1e-6);
    }
}

TEST(BlockSize, MustFitTheMatrixAndTheSubdomains) {
    const SparseMatrix matrix = crossed_pair(1);
    EXPECT_THAT([&] { MatrixSolver(matrix, {.block_size = 3}); }, is_refused_with("no multiple of the block size"));
    EXPECT_THAT(
        [&] {
            MatrixSolver(matrix, {.block_size = 2}, Subdomains::labelled({0, 1}));
        },
        is_refused_with("parted from its node"));
    EXPECT_THAT(
        [] {
            Solver(Tessellation::uniform({0, 1}, {0, 1}, 1, 4), {}, {.block_size = 2});
        },
        is_refused_with("is for a matrix"));
}

TEST(OwnRows, GiveTheirVectorsInTheCallersOrder) {
    const SubdomainRows last_two{{2, 1}, SparseMatrix(2, 3, {{0, 2, 4}, {1, 1, 2}, {1, 0, 1}})};
    const SubdomainRows first{{0}, SparseMatrix(1, 3, {{0, 0, 1}})};
    for (const Method method : {Method::automatic, Method::direct}) {
        const auto x =
            MatrixSolver::from_own_rows({last_two, {}, first}, {.method = method}).solve(std::vector{12.0, 5.0, 1.0}).x;
        EXPECT_LT(test::max_difference(x, std::vector{3.0, 2.0, 1.0}), 1e-12);
    }
    const auto from = [](const std::vector<SubdomainRows>& own) {
        return [=] { (void)MatrixSolver::from_own_rows(own); };
    };
    EXPECT_THAT(from({}), is_refused_with("at least one unknown"));
    EXPECT_THAT(from({last_two}), is_refused_with("must be 2 x 2"));
    EXPECT_THAT(from({last_two, {{1}, first.rows}}), is_refused_with("unknown 1 is named twice"));
    EXPECT_THAT(from({last_two, {{3}, first.rows}}), is_refused_with("none can be 3"));
}

TEST(MultigridInteriors, TakeFewMoreIterationsThanExactOnesAndFarFewerThanIlu) {
    const SimplexPoisson model(2, 48);
    const auto iterations = [&](InteriorSolver interior) {
        const Options options{.method = Method::hybrid, .interior = interior};
        return MatrixSolver(model.matrix, options, Subdomains::boxes(model.points, {2, 2, 1}))
            .solve(model.load)
            .report.iterations;
    };
    if (!has_amg()) {
        EXPECT_THAT([&] { iterations(InteriorSolver::amg); }, is_refused_with("needs hypre"));
        return;
    }
    EXPECT_LE(iterations(InteriorSolver::amg), iterations(InteriorSolver::exact) + 4);
    EXPECT_LT(iterations(InteriorSolver::amg), 0.7 * iterations(InteriorSolver::ilu));
}

}  // namespace
}  // namespace lumr
