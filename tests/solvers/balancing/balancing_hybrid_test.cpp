#include <gtest/gtest.h>
#include <cmath>

#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/problems/fem/simplex_diffusion.hpp>
#include <lumr/solvers/algebraic/hybrid.hpp>
#include <lumr/solvers/balancing/balancing.hpp>
#include <lumr/solvers/balancing/link_splitting.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr {
namespace {

using Place = Subdomains::Place;
using Vector = std::vector<double>;

struct Outcome {
    Vector x;
    int iterations;
    std::optional<Spectrum> spectrum;
};

/// Solves, and holds the answer to a direct solve.
Outcome checked(LinearSolver& solver, const SparseMatrix& matrix) {
    Vector b(matrix.rows());
    for (int k = 0; k < matrix.rows(); ++k) b[k] = 1 + std::sin(1.0 * k * k);
    const VectorSpace space(b.size());
    Monitor monitor(1e-8 * space.norm(b), 100);
    Vector x(b.size());
    EXPECT_EQ(solver.solve(b, x, monitor), StopReason::tolerance);
    Vector error(b.size());
    SparseLu(matrix).apply(b, error);
    update(error, 1, -1, x);
    EXPECT_LT(space.norm(error), 1e-6 * space.norm(x));
    return {x, monitor.iterations(), monitor.spectrum()};
}

template <class SetUp>
Outcome checked(SetUp set_up, const SparseMatrix& matrix, const Subdomains& parts, const Options& options = {}) {
    const SplitMatrix split = SplitMatrix::from_whole({{}, parts}, matrix);
    return checked(*set_up({split, options}), split.rows.own());
}

double jumps(Place at) {
    return (static_cast<int>(4 * at[0]) + static_cast<int>(4 * at[1])) % 2 == 0 ? 1 : 1e6;
}

TEST(Balancing, FindsTheFloatingSubdomainsAndIgnoresJumps) {
    for (const SimplexDiffusion& model :
         {SimplexDiffusion{.dimension = 2, .cells = 32}, {.dimension = 2, .cells = 32, .rho = jumps}}) {
        Balancing solver(model.assemble(4).locals);
        EXPECT_EQ(solver.coarse_size(), 4);
        const Spectrum spectrum = checked(solver, model.assemble().locals[0].matrix).spectrum.value_or(Spectrum{});
        EXPECT_GE(spectrum.smallest, 0.999);
        EXPECT_LE(spectrum.largest, 8);
    }
}

TEST(Balancing, TakesSuppliedNullSpacesThatAreDependent) {
    const SimplexDiffusion model{.dimension = 2, .cells = 32};
    auto locals = model.assemble(4).locals;
    for (LocalMatrix& local : locals) local.null_space = std::vector(2, Vector(local.unknowns.size(), 1.0));
    Balancing solver(locals);
    EXPECT_EQ(solver.coarse_size(), 32);
    EXPECT_LE(checked(solver, model.assemble().locals[0].matrix).iterations, 16);
}

TEST(Balancing, RefusesBadLocalMatrices) {
    const SparseMatrix identity(2, 2, {{0, 0, 1}, {1, 1, 1}});
    const SparseMatrix indefinite(2, 2, {{0, 0, 1}, {0, 1, 1.5}, {1, 0, 1.5}, {1, 1, 1}});
    const SparseMatrix unsymmetric(2, 2, {{0, 0, 2}, {0, 1, 1}, {1, 1, 2}});
    for (const LocalMatrix& bad : {LocalMatrix{identity, {1}},
                                   {identity, {1, 1}},
                                   {identity, {1, -1}},
                                   {identity, {1, 2000000000}},
                                   {indefinite, {1, 2}},
                                   {unsymmetric, {1, 2}}})
        EXPECT_THROW(MatrixSolver(std::vector{LocalMatrix{identity, {0, 1}}, bad}), InputError);
    for (const SparseMatrix& bad : {indefinite, unsymmetric})
        EXPECT_THROW(checked(set_up_balancing, bad, Subdomains::labelled({0, 1})), InputError);
}

TEST(MatrixSolver, SolvesTheSumOfLocalMatricesByAnyMethod) {
    const SimplexDiffusion model{.dimension = 2, .cells = 16, .rho = jumps};
    const auto whole = model.assemble();
    const MatrixSolution expected = MatrixSolver(whole.locals[0].matrix).solve(whole.load);
    for (const Method method : {Method::automatic, Method::direct, Method::acm2, Method::hybrid}) {
        auto [x, report] =
            MatrixSolver(model.assemble(4).locals, {.method = method, .tolerance = 1e-11}).solve(whole.load);
        EXPECT_EQ(report.method, name_of(method == Method::automatic ? Method::balancing : method));
        update(x, 1, -1, expected.x);
        EXPECT_LT(VectorSpace(x.size()).norm(x), 1e-8 * expected.report.max) << report.method;
    }
}

TEST(BalancingAndHybrid, SolveAssembledMatricesOnAnySubdomainsAndThreads) {
    for (const SimplexDiffusion& model : {SimplexDiffusion{.dimension = 2, .cells = 32},
                                          {.dimension = 2, .cells = 32, .rho = jumps},
                                          {.cells = 8, .reaction = 1, .insulated = true}}) {
        const auto system = model.assemble();
        const SparseMatrix& matrix = system.locals[0].matrix;
        for (const Subdomains& parts : {Subdomains::boxes(system.points, {1, 1, 1}),
                                        Subdomains::boxes(system.points, {4, 4, 1}), Subdomains::by_graph(matrix, 7)})
            for (const auto set_up : {set_up_balancing, set_up_hybrid}) {
                const ThreadScope one(1);
                const Outcome outcome = checked(set_up, matrix, parts);
                EXPECT_LE(outcome.iterations, 40);
                const ThreadScope two(2);
                EXPECT_EQ(checked(set_up, matrix, parts).x, outcome.x);
            }
    }
}

TEST(Hybrid, BothFormsAgreeWhenTheAggregatedSolveIsExact) {
    const auto system = SimplexDiffusion{.dimension = 2, .cells = 32}.assemble();
    const Subdomains parts = Subdomains::boxes(system.points, {3, 3, 1});
    const Options options{.subdomains = {.sweeps = 0}};
    const Outcome three = checked(set_up_hybrid, system.locals[0].matrix, parts, options);
    EXPECT_TRUE(three.spectrum);
    EXPECT_EQ(checked(set_up_published_hybrid, system.locals[0].matrix, parts, options).iterations, three.iterations);
}

TEST(Hybrid, PutsAnUnsymmetricMatrixUnderGmres) {
    std::vector<SparseMatrix::Entry> entries{{0, 0, 2.5}};
    for (int k = 1; k < 60; ++k) entries.insert(entries.end(), {{k, k, 2.5}, {k, k - 1, -1.5}, {k - 1, k, -1}});
    const SparseMatrix matrix(60, 60, entries);
    const Subdomains parts = Subdomains::by_graph(matrix, 4);
    for (const int stages : {2, 3})
        EXPECT_FALSE(
            checked(set_up_hybrid, matrix, parts, {.subdomains = {.aggregates = 2, .stages = stages}}).spectrum);
}

}  // namespace
}  // namespace lumr
