#include <lumr/solvers/multilevel/multilevel_solver.hpp>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/core/algebra/spread_matrix.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::unit_square;

/// One of each thing that a problem can have, by the bits of `choice`.
Problem mixed_problem(unsigned choice) {
    const auto has = [&](int bit) { return (choice >> bit & 1) != 0; };
    Problem problem{.equation = {.k = {[](double x, double y) { return x > y ? 10 + x : 0.5; }, 2.0},
                                 .f = [](double x, double y) { return std::cos(5 * x - y); }},
                    .boundary = {transfer(3.0, 1.0).named("air"), flux(-1.0).on(Side::right).named("drain")}};
    if (has(0)) problem.equation.b = {[](double, double y) { return 20 * y; }, -7.0};
    if (has(1)) problem.equation.c = 4.0;
    if (has(2)) {
        problem.boundary.push_back(value([](double x, double y) {
                                       return x - y;
                                   }).where([](double x, double y) {
                                         return std::sin(9 * x + 7 * y) > 0;
                                     }).named("fixed"));
    }
    if (has(3)) {
        problem.regions = {{.where = [](double x, double y) { return std::hypot(x - 0.2, y - 0.3) < 0.17; },
                            .value = 2.0,
                            .name = "disc"}};
    }
    return problem;
}

TEST(Multilevel, SolvesTheSkeletonSolversEquationsOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed, unsigned choice) {
        const Tessellation grid = test::random_tessellation(seed);
        const Problem problem = mixed_problem(choice);
        const Method method = seed % 8 == 0 && has_amg() ? Method::amg : Method::multilevel;
        const Solution u = Solver(grid, problem, {.method = method, .tolerance = 1e-12}).solve();
        const Solution direct = Solver(grid, problem, {.method = Method::direct, .tolerance = 1e-12}).solve();
        RC_ASSERT(u.report().unknowns == direct.report().unknowns);
        RC_ASSERT(test::max_difference(u, direct) < 1e-8);
        RC_ASSERT(std::abs(u.report().balance.value().mismatch()) < 1e-8);
        for (std::size_t k = 0; k < direct.report().outflow.size(); ++k)
            RC_ASSERT(std::abs(u.report().outflow.at(k).value - direct.report().outflow[k].value) < 1e-7);
    }));
}

TEST(Multilevel, SolvesPureNeumannPiecesThatTouchInACorner) {
    const auto grid = Tessellation::from_map({0, 2}, {0, 2}, "0.\n.1", 40);
    const Problem problem{.equation = {.f = [](double x, double) { return M_PI * M_PI * std::cos(M_PI * x); }},
                          .boundary = {flux(0.0)}};
    const Solution u = Solver(grid, problem, {.method = Method::multilevel}).solve();
    EXPECT_LT(test::max_difference(u, GridFunction(grid, [](double x, double) { return std::cos(M_PI * x); })), 1e-3);
    EXPECT_LE(u.report().iterations, 20);
}

TEST(Multilevel, NeedsFewIterationsWithoutGrowingStronger) {
    struct Case {
        const char* name;
        Tessellation grid;
        Equation equation;
        int most;
    };
    const Coefficient inclusions = [](double x, double y) {
        return std::sin(17 * x) * std::sin(19 * y) > 0.3 ? 1e3 : 1;
    };
    const Velocity whirl{[](double, double y) { return 1e3 * (2 * y - 1); },
                         [](double x, double) { return 1e3 * (1 - 2 * x); }};
    const std::vector<double> graded{0, 16, 20, 21, 22, 23, 25, 33, 65};
    const std::vector<Case> cases{
        {"poisson", unit_square(16, 16), {}, 9},
        {"odd counts", unit_square({3, 7}, {91, 37}), {}, 11},
        {"tiny tiles", unit_square(128, 2), {}, 9},
        {"one tile", unit_square(1, 257), {}, 11},
        {"anisotropy", unit_square(16, 16), {.k = {1e3, 1.0}}, 9},
        {"graded lines", Tessellation::uniform(graded, graded, 8, 32), {}, 12},
        {"holes", Tessellation::from_map({0, 1}, {0, 1}, "00000\n0.0.0\n00000\n.00.0", 50), {}, 12},
        {"levels", Tessellation::from_map({0, 1}, {0, 1}, "031\n120\n004", 12), {}, 14},
        {"inclusions", unit_square(16, 16), {.k = inclusions}, 15},
        {"convection", unit_square(16, 16), {.b = whirl}, 20}};
    for (auto [name, grid, equation, most] : cases) {
        equation.f = [](double x, double y) { return 1 + std::sin(90 * x * x + 170 * y * y); };
        const Model model(grid, {.equation = equation, .boundary = {value(0.0)}}, Convection::fitted);
        const multilevel::BoxScheme scheme(model);
        multilevel::MultilevelSolver solver(scheme, model, 0, multilevel::MultilevelSolver::WhenSlow::strengthen);
        const double target = 1e-8 * scheme.space().norm(scheme.load());
        Monitor monitor(target, 100);
        Array x(scheme.space().size());
        EXPECT_EQ(solver.solve(scheme.load(), x, monitor), StopReason::tolerance) << name;
        EXPECT_LT(scheme.residual_norm(x), 2 * target) << name;
        EXPECT_LE(monitor.iterations(), most) << name;
        EXPECT_FALSE(solver.is_strengthened()) << name;
    }
}

TEST(Multilevel, ThreadsChangeNoDigit) {
    for (const char* map : {"00\n0.", "01\n00"}) {
        const auto history = [&](int threads) {
            const Options options{.method = Method::multilevel, .threads = threads};
            return Solver(Tessellation::from_map({0, 1}, {0, 1}, map, 70), mixed_problem(14), options)
                .solve()
                .report()
                .history;
        };
        EXPECT_EQ(history(1), history(3));
    }
}

/// k along x and along y are unrelated from cell to cell, and span six powers of ten.
Problem wild_anisotropy(int cells) {
    const auto noise = [cells](unsigned seed) -> Coefficient {
        return [cells, digits = test::random_vector(cells * cells, seed, -3, 3)](double x, double y) {
            return std::pow(10, digits[static_cast<int>(cells * y) * cells + static_cast<int>(cells * x)]);
        };
    };
    return {.equation = {.k = {noise(1), noise(2)}, .f = 1.0}, .boundary = {value(0.0)}};
}

TEST(Multilevel, GrowsStrongerWhereTheRateIsPoor) {
    const auto solved = [](Method method) {
        return Solver(unit_square(10, 16), wild_anisotropy(160), {.method = method}).solve();
    };
    const Solution u = solved(Method::multilevel);
    EXPECT_LT(u.report().iterations, 60);
    EXPECT_LT(test::max_difference(u, solved(Method::direct)), 1e-6 * u.report().max);
}

TEST(Auto, ChoosesByTheStructure) {
    const auto choice = [](const Tessellation& grid, const Equation& equation) {
        const Report report = Solver(grid, {.equation = equation, .boundary = {value(1.0)}}).solve().report();
        EXPECT_EQ(report.method, "auto");
        return report.solver_used;
    };
    const Coefficient smooth = [](double x, double y) { return 1 + x * y; };
    EXPECT_EQ(choice(unit_square(16, 16), {.k = smooth}), "multilevel");
    EXPECT_EQ(choice(unit_square(4, 16), {.k = smooth}), "skeleton");
    EXPECT_EQ(choice(unit_square(16, 16), {}), "skeleton");
    EXPECT_EQ(choice(unit_square(16, 16), {.k = smooth, .b = {100.0, 0.0}}), "multilevel");
    EXPECT_EQ(choice(unit_square(16, 16), {.k = smooth, .b = {1e4, 0.0}}), "skeleton");
    // A glance misses this, and the assembled rows show it.
    EXPECT_EQ(choice(unit_square(16, 16), {.c = [](double x, double) { return x < 0.02 ? -30 : 0; }}), "skeleton");
}

TEST(Auto, ChangesOverWithinAFewIterationsAndStaysThere) {
    int last_told = 0;
    const auto progress = [&](int iteration, double /*residual*/) { EXPECT_EQ(iteration, ++last_told); };
    Solver solver(unit_square(16, 16), wild_anisotropy(256), {.progress = progress});
    const Solution first = solver.solve();
    EXPECT_EQ(first.report().solver_used, "skeleton");
    EXPECT_EQ(first.report().history.size(), last_told + 1);
    last_told = 0;
    const Solution second = solver.solve();
    EXPECT_GT(first.report().iterations, second.report().iterations);
    EXPECT_LE(first.report().iterations, second.report().iterations + 25);
    const Solution direct = Solver(unit_square(16, 16), wild_anisotropy(256), {.method = Method::direct}).solve();
    EXPECT_LT(test::max_difference(first, direct), 1e-6 * direct.report().max);
}

}  // namespace
}  // namespace lumr
