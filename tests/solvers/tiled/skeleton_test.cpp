#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <atomic>

#include <lumr/core/algebra/banded_lu.hpp>
#include <lumr/interface/conservative/conservative_scheme.hpp>
#include <lumr/solvers/tiled/skeleton_solver.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::error_of;
using test::random_tessellation;
using test::unit_square;

const Options tight{.tolerance = 1e-13};

double linear(double x, double y) {
    return 1 + 2 * x - 3 * y;
}

/// The linear solution under k = (3, 5), with a condition of another spelling on each side.
Problem linear_problem(bool constant_k) {
    const Coefficient kx = constant_k ? Coefficient(3.0) : Coefficient([](double, double) { return 3.0; });
    return {.equation = {.k = {kx, 5.0}},
            .boundary = {value(linear).on(Side::left), flux(6.0).on(Side::right),
                         robin(2.0, 7.0, [](double x, double y) { return 7 * linear(x, y) + 6; }).on(Side::bottom),
                         transfer(10.0, [](double x, double y) { return linear(x, y) - 1.5; }).on(Side::top),
                         value(linear).where([](double x, double y) { return std::sin(9 * x + 7 * y) > 0.8; })},
            .exact = linear};
}

TEST(ConservativeScheme, IsExactForLinearSolutionsOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool constant_k, bool even) {
        Tessellation grid = random_tessellation(seed, seed % 10 == 0 ? 5 : 3);
        if (even) grid = Tessellation::from_map({0, 1}, {0, 1}, grid.map(), grid.cells());
        RC_ASSERT(error_of(grid, linear_problem(constant_k), tight) < 1e-10);
    }));
}

TEST(ConservativeScheme, BalancesFluxesOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed) {
        const Tessellation grid = random_tessellation(seed);
        const Problem problem{
            .equation = {.k = [](double x, double y) { return x > y ? 10 + x : 0.1; }, .f = 2.0},
            .boundary = {value([](double x, double y) { return x * y; }).named("fixed"),
                         transfer(3.0, 1.0).on(Side::top).named("air"), flux(-1.0).on(Side::right).named("drain")}};
        double imbalance = 0;
        for (const TileId id : grid.tiles()) {
            imbalance +=
                2 * (grid.grid(id).high.x - grid.grid(id).low.x) * (grid.grid(id).high.y - grid.grid(id).low.y);
        }
        const Report report = Solver(grid, problem, tight).solve().report();
        for (const Outflow& outflow : report.outflow) imbalance -= outflow.value;
        RC_ASSERT(std::abs(imbalance) < 1e-9);
    }));
}

TEST(ConservativeScheme, SharesACornersFluxBetweenItsTwoSides) {
    const Problem problem{.boundary = {value(linear).named("rest"), value(linear).on(Side::left).named("left")}};
    const Report report = Solver(unit_square(2, 3), problem, tight).solve().report();
    EXPECT_NEAR(report.outflow[0].value, -2, 1e-12);
    EXPECT_NEAR(report.outflow[1].value, 2, 1e-12);
}

TEST(ConservativeScheme, ConvergesAtSecondOrderOnRandomLevelMaps) {
    for (unsigned seed = 0; seed < 6; ++seed) {
        const Tessellation grid = random_tessellation(seed, 2);
        const double coarse = error_of(grid.with_cells(16), test::smooth_poisson(), tight);
        EXPECT_GE(std::log2(coarse / error_of(grid.with_cells(32), test::smooth_poisson(), tight)), 1.8) << seed;
    }
}

TEST(ConservativeScheme, DoesNotDependOnHowAGridIsTiled) {
    const double error = error_of(unit_square(1, 60), test::smooth_poisson(), tight);
    for (const Counts tiles : {Counts(30), Counts(3), Counts(20, 1), Counts(2, 12)}) {
        EXPECT_NEAR(error_of(unit_square(tiles, {60 / tiles.x, 60 / tiles.y}), test::smooth_poisson(), tight), error,
                    1e-12);
    }
}

TEST(ConservativeScheme, ConductsNothingThroughAPoint) {
    const Problem problem{.boundary = {flux(0.0), value(1.0).where([](double x, double) { return x == 0; }),
                                       value(5.0).where([](double x, double) { return x == 2; })}};
    for (const char* map : {"0.\n.1", ".1\n0."}) {
        const Solution u = Solver(Tessellation::from_map({0, 2}, {0, 2}, map, 4), problem).solve();
        EXPECT_NEAR(u.at(0.9, map[0] == '0' ? 1.1 : 0.9), 1, 1e-7);
    }
}

TEST(ConservativeScheme, FittedConvectionIsExactInOneDimension) {
    const auto layer = [](double x, double) { return std::exp(200 * (x - 1)); };
    EXPECT_LT(error_of(unit_square(2, 8), {.equation = {.b = {200.0, 0.0}}, .exact = layer}, tight), 1e-12);
}

/// The largest difference between the solver's answer and LAPACK's, with pivoting, on the assembled matrix.
double difference_from_dense(const Tessellation& grid, const Problem& problem, const Options& options) {
    const Model model(grid, problem, options.convection.value_or(Convection::fitted));
    const ConservativeScheme scheme(model);
    const AssembledSystem system = scheme.assembled();
    const int size = system.matrix.rows();
    BandedLu dense(size, size);
    std::vector<double> x;
    for (int row = 0; row < size; ++row) {
        system.matrix.for_each_in(row, [&](int column, double value) { dense.at(row, column) = value; });
        x.push_back(scheme.load()[system.positions[row]]);
    }
    dense.factor();
    dense.solve_in_place(x);
    const Solution u = Solver(grid, problem, options).solve();
    std::vector<double> found;
    for (const Position& point : system.points) found.push_back(u.at(point));
    return test::max_difference(found, x);
}

TEST(SkeletonSolver, AgreesWithADenseSolve) {
    const auto grid = Tessellation::from_map({0, 0.3, 0.5, 1}, {0, 1}, "02.\n100", {5, 6});
    const Problem problem{.equation = {.k = {[](double x, double y) { return 1 + x * y; }, 0.3},
                                       .b = {[](double, double y) { return 20 * y; }, -7.0},
                                       .c = -3.0,
                                       .f = 5.0},
                          .boundary = {value(1.0), transfer(2.0, 0.5).on(Side::top)}};
    for (const Method method : {Method::automatic, Method::direct, Method::ilu}) {
        for (const Convection convection : {Convection::fitted, Convection::upwind, Convection::central}) {
            EXPECT_LT(
                difference_from_dense(grid, problem, {.method = method, .convection = convection, .tolerance = 1e-13}),
                1e-10);
        }
    }
}

TEST(SkeletonSolver, PivotsWhereABlockIsSingular) {
    // With c h^2 = -4 the diagonal vanishes. The rectangle as a whole has no eigenvalue there.
    const Problem problem{.equation = {.c = -4.0, .f = 1.0}, .boundary = {value(0.0)}};
    const auto grid = Tessellation::uniform({0, 21}, {0, 20}, 1, {21, 20});
    for (const Method method : {Method::automatic, Method::direct}) {
        EXPECT_LT(difference_from_dense(grid, problem, {.method = method, .tolerance = 1e-12}), 1e-9);
    }
}

TEST(SkeletonSolver, SolvesHardProblemsUntuned) {
    const auto noise = test::random_vector(128 * 128, 1, -3, 3);
    const auto field = [&](double x, double y) {
        return std::pow(10, noise[static_cast<int>(128 * y) * 128 + static_cast<int>(128 * x)]);
    };
    const Velocity whirl{[](double, double y) { return 1e4 * (2 * y - 1); },
                         [](double x, double) { return 1e4 * (1 - 2 * x); }};
    for (const Equation& equation : {Equation{.k = field, .f = 1.0}, Equation{.b = whirl, .f = 1.0},
                                     Equation{.c = -3000.0, .f = 1.0}, Equation{.k = {1e6, 1.0}, .f = 1.0}}) {
        const Problem problem{.equation = equation, .boundary = {value(0.0)}};
        const Report report = Solver(unit_square(8, 16), problem).solve().report();
        EXPECT_LT(report.iterations, 70);
        const Report direct = Solver(unit_square(8, 16), problem, {.method = Method::direct}).solve().report();
        EXPECT_LE(direct.iterations, 2);
        EXPECT_NEAR(report.integral / direct.integral, 1, 1e-6);
    }
}

TEST(SkeletonSolver, NeedsFewIterationsWithoutGrowingStronger) {
    const Coefficient smooth = [](double x, double y) { return std::exp(3 * x * y); };
    const Coefficient rough = [](double x, double y) { return std::sin(90 * x * x + 170 * y * y); };
    const auto refined = Tessellation::from_map({0, 1}, {0, 1}, "012\n.10", 32);
    for (const auto& [grid, equation, most] : {std::tuple(unit_square(8, 32), Equation{.f = rough}, 12),
                                               {unit_square(8, 32), {.k = smooth, .f = rough}, 12},
                                               {refined, {.k = smooth, .f = rough}, 14},
                                               {unit_square(8, 32), {.b = {30.0, -70.0}, .f = rough}, 12}}) {
        const Model model(grid, {.equation = equation, .boundary = {value(0.0)}}, Convection::fitted);
        const ConservativeScheme scheme(model);
        const int modes = SkeletonSolver::default_modes(scheme);
        SkeletonSolver solver(scheme, modes, 0, CoarseSolve::automatic);
        const double target = 1e-8 * scheme.space().norm(scheme.load());
        Monitor monitor(target, most);
        Array x(scheme.space().size());
        EXPECT_EQ(solver.solve(scheme.load(), x, monitor), StopReason::tolerance);
        EXPECT_LT(scheme.residual_norm(x), 2 * target);
        EXPECT_EQ(solver.modes(), modes);
        EXPECT_GT(monitor.iterations(), 2);  // So the coarse space is not the whole skeleton.
    }
}

TEST(SkeletonSolver, ThreadsChangeNoDigit) {
    const auto grid = Tessellation::from_map({0, 1}, {0, 1}, "01\n00", 16).with_tiles(12);
    Problem problem = test::smooth_poisson();
    problem.equation.k = [](double x, double) { return 1 + x; };
    const auto history = [&](int threads) {
        return Solver(grid, problem, {.method = Method::skeleton, .threads = threads}).solve().report().history;
    };
    EXPECT_EQ(history(1), history(3));
}

TEST(Solver, TakesNewSourcesAndBoundaryValuesWithoutASetUp) {
    const auto grid = Tessellation::from_map({0, 1}, {0, 1}, "10\n00", 8);
    const Problem second{.equation = {.f = [](double x, double) { return x; }},
                         .boundary = {value(linear), transfer(2.0, 7.0).on(Side::top)}};
    for (const Method method : {Method::skeleton, Method::multilevel, Method::gropp_keyes}) {
        // The search for small features would look at c again, to share a new f as c is shared.
        const Options options{.method = method, .tolerance = 1e-12, .feature_samples = 0};
        std::atomic<int> inner_samples = 0;
        const Coefficient counted_c = [&](double x, double y) {
            inner_samples += std::hypot(x - 0.3, y - 0.3) < 0.1 ? 1 : 0;
            return 0.0;
        };
        Solver solver(
            grid, {.equation = {.c = counted_c, .f = 1.0}, .boundary = {value(0.0), transfer(2.0, 0.0).on(Side::top)}},
            options);
        EXPECT_GT(solver.solve().report().seconds.setup, 0);
        EXPECT_GT(inner_samples.exchange(0), 0);
        solver.set_source(second.equation.f);
        solver.set_boundary(second.boundary);
        EXPECT_THROW(solver.set_boundary({value(0.0)}), InputError);
        EXPECT_THROW(solver.set_boundary({value(0.0), transfer(3.0, 0.0).on(Side::top)}), InputError);
        EXPECT_THROW(solver.set_source(NAN), InputError);
        const Solution again = solver.solve();
        EXPECT_EQ(inner_samples, 0) << name_of(method) << " made its matrix again";
        EXPECT_NEAR(again.at(0.3, 0.9), Solver(grid, second, options).solve().at(0.3, 0.9), 1e-10);
    }
}

}  // namespace
}  // namespace lumr
