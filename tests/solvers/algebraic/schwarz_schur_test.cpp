#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>
#include <lumr/solvers/algebraic/approximate_schur.hpp>
#include <lumr/solvers/krylov/gmresr.hpp>
#include <lumr/solvers/matrix_solver.hpp>
#include <lumr/solvers/methods/method_table.hpp>

namespace lumr {
namespace {

struct Solved {
    Array x;
    int iterations;
};

/// Solves on square subdomains, and holds the answer to a direct solve.
Solved solved(const SimplexPoisson& model, int boxes, const Options& options) {
    const auto matrix = SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {boxes, boxes, 1})}, model.matrix);
    const VectorSpace& space = matrix.split.space;
    const auto solver = method_row(options).on_matrix({matrix, options});
    Monitor monitor(1e-10 * space.norm(model.load), 500);
    Array x(space.size());
    EXPECT_EQ(solver->solve(picked(model.load, matrix.split.names), x, monitor), StopReason::tolerance);
    Array error(space.size());
    SparseLu(model.matrix).apply(model.load, error);
    error = picked<Array>(error, matrix.split.names);
    update(error, 1, -1, x);
    EXPECT_LT(space.norm(error), 1e-8 * space.norm(x));
    return {x, monitor.iterations()};
}

/// With convection, and a pattern that is not symmetric either.
SimplexPoisson unsymmetric(int side) {
    SimplexPoisson model(2, side);
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < side * side; ++p) {
        model.matrix.for_each_in(p, [&](int q, double value) { entries.push_back({p, q, value}); });
        if (p % side >= 2) entries.insert(entries.end(), {{p, p, 0.5}, {p, p - 2, -0.5}});
    }
    model.matrix = SparseMatrix(side * side, side * side, entries);
    return model;
}

TEST(Schwarz, EveryVariantAgreesWithADirectSolve) {
    const auto model = unsymmetric(10);
    for (const Method method : {Method::schwarz, Method::acm1, Method::acm2}) {
        for (const auto combination : {Combination::additive, Combination::restricted, Combination::multiplicative}) {
            for (const int boxes : {1, 3, 10}) {
                solved(model, boxes, {.method = method, .subdomains = {.overlap = 0, .combination = combination}});
                solved(
                    model, boxes,
                    {.method = method,
                     .fill = 1,
                     .interior = InteriorSolver::ilu,
                     .subdomains = {.overlap = 2, .combination = combination, .coarse_grid = true, .aggregates = 3}});
            }
        }
    }
}

TEST(Schwarz, OverlapSweepsAndCoarseSpacesEachSaveIterations) {
    const SimplexPoisson model(2, 48);
    const auto count = [&](Method method, SubdomainOptions chosen) {
        return solved(model, 8, {.method = method, .subdomains = chosen}).iterations;
    };
    const int plain = count(Method::schwarz, {.overlap = 0});
    EXPECT_LT(count(Method::schwarz, {.overlap = 2}), 0.7 * plain);
    EXPECT_LT(count(Method::schwarz, {.overlap = 0, .combination = Combination::multiplicative}), 0.7 * plain);
    EXPECT_LT(count(Method::schwarz, {.overlap = 0, .coarse_grid = true}), 0.7 * plain);
    EXPECT_LT(count(Method::acm2, {.overlap = 0}), count(Method::acm1, {.overlap = 0}));
    EXPECT_LT(count(Method::acm2, {.overlap = 0, .aggregates = 8}), count(Method::acm2, {.overlap = 0}));
}

TEST(Schwarz, ThreadsChangeNoBit) {
    const auto model = unsymmetric(20);
    for (const Method method : {Method::acm2, Method::asc}) {
        const auto with = [&](int threads) {
            const ThreadScope scope(threads);
            return solved(model, 3, {.method = method, .subdomains = {.combination = Combination::additive}}).x;
        };
        EXPECT_EQ(with(1), with(3));
    }
}

TEST(MatrixSolver, RefusesChoicesThatCannotWork) {
    const SimplexPoisson model(2, 4);
    for (const Options& options : std::vector<Options>{{.method = Method::schwarz, .subdomains = {.coarse_grid = true}},
                                                       {.method = Method::schwarz, .subdomains = {.overlap = -1}},
                                                       {.method = Method::acm1, .subdomains = {.aggregates = 0}},
                                                       {.method = Method::asc, .subdomains = {.inner_iterations = 0}},
                                                       {.method = Method::hybrid, .subdomains = {.relaxation = 2}},
                                                       {.method = Method::balancing, .interior = InteriorSolver::ilu},
                                                       {.method = Method::direct, .subdomains = {.parts = 2}}}) {
        EXPECT_THROW(MatrixSolver(model.matrix, options), InputError) << name_of(options.method);
    }
}

TEST(MatrixSolver, ThrowsWithTheCauseIfItDoesNotConverge) {
    const auto solve = [] { MatrixSolver(SparseMatrix(2, 2, {{0, 0, 1}})).solve(std::vector{1.0, 1.0}); };
    EXPECT_THAT(solve, testing::ThrowsMessage<ConvergenceError>(testing::HasSubstr("singular")));
}

TEST(MatrixSolver, WarnsOfAParameterOnlyIfTheMethodIgnoresIt) {
    const SimplexPoisson model(2, 6);
    const auto warnings = [&](Method method) {
        const Options options{.method = method, .subdomains = {.coarse_grid = true}};
        return MatrixSolver(model.matrix, options, Subdomains::boxes(model.points, {2, 2, 1}))
            .solve(model.load)
            .report.warnings;
    };
    EXPECT_TRUE(warnings(Method::schwarz).empty());
    ASSERT_EQ(warnings(Method::acm1).size(), 1);
    EXPECT_TRUE(warnings(Method::acm1)[0].starts_with("`coarse_grid` is ignored"));
}

TEST(InterfaceSystem, HasOneLayerByElementsAndTwoByVertices) {
    const SimplexPoisson model(2, 8);
    const auto halves = SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {2, 1, 1})}, model.matrix);
    EXPECT_EQ(InterfaceSystem(halves, Orientation::element).border().size(), 8U);
    EXPECT_EQ(InterfaceSystem(halves, Orientation::vertex).border().size(), 16U);
}

TEST(ApproximateSchur, IsExactWhenItsPartsAre) {
    for (const auto orientation : {Orientation::element, Orientation::vertex}) {
        for (const int boxes : {1, 3, 10}) {
            const Options options{.method = Method::asc,
                                  .subdomains = {.orientation = orientation, .inner_iterations = 100}};
            EXPECT_EQ(solved(unsymmetric(10), boxes, options).iterations, 1);
        }
    }
}

TEST(ApproximateSchur, ConvergesUnderBothOuterMethodsWithRestarts) {
    for (const auto outer : {Outer::gmresr, Outer::fgmres}) {
        const Options options{
            .method = Method::asc, .restart = 5, .interior = InteriorSolver::ilu, .subdomains = {.outer = outer}};
        EXPECT_GT(solved(unsymmetric(16), 3, options).iterations, 5);
    }
}

TEST(Gmresr, ReportsABreakdownOnASingularSystem) {
    const SparseMatrix singular(2, 2, {{0, 0, 1}});
    const SparseMatrix identity(2, 2, {{0, 0, 1}, {1, 1, 1}});
    Monitor monitor(1e-8, 10);
    Array x(2);
    EXPECT_EQ(gmresr(VectorSpace(2), singular, identity, Array(2, 1.0), x, monitor), StopReason::breakdown);
}

TEST(ReverseCuthillMckee, FollowsAScrambledPath) {
    const SparseMatrix path(5, 5, {{1, 3, 1}, {3, 0, 1}, {0, 4, 1}, {4, 2, 1}});
    EXPECT_EQ(reverse_cuthill_mckee(path), (std::vector{2, 4, 0, 3, 1}));
}

}  // namespace
}  // namespace lumr
