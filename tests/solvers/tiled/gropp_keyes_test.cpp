#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::error_of;
using test::unit_square;

const Options by_the_paper{.method = Method::gropp_keyes, .tolerance = 1e-13};

/// u = x^2 + xy + 2 y^2 under k = (3, 5) and c = 2, with a condition of another spelling on each side.
Problem quadratic_with_every_condition() {
    const auto u = [](double x, double y) { return x * x + x * y + 2 * y * y; };
    const auto u_x = [](double x, double y) { return 2 * x + y; };
    const auto u_y = [](double x, double y) { return x + 4 * y; };
    return {
        .equation = {.k = {3.0, 5.0}, .c = 2.0, .f = [=](double x, double y) { return 2 * u(x, y) - 26; }},
        .boundary = {derivative([=](double x, double y) { return -u_x(x, y); }).on(Side::left),
                     flux([=](double x, double y) { return 3 * u_x(x, y); }).on(Side::right),
                     robin(2.0, 7.0, [=](double x, double y) { return 7 * u(x, y) - 2 * u_y(x, y); }).on(Side::bottom),
                     transfer(10.0, [=](double x, double y) { return u(x, y) + u_y(x, y) / 2; }).on(Side::top)},
        .exact = u};
}

TEST(GroppKeyes, IsExactForAQuadraticOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool all_fixed) {
        const Tessellation random = test::random_tessellation(seed, seed % 8 == 0 ? 3 : 2);
        const auto even = Tessellation::from_map({0, 1}, {0, 1}, random.map(), random.cells());
        Problem problem = quadratic_with_every_condition();
        if (all_fixed) problem.boundary.clear();
        RC_ASSERT(error_of(even, problem, by_the_paper) < 1e-7);
    }));
}

TEST(GroppKeyes, IsExactForAQuadraticOnUnevenTileLines) {
    const auto grid = Tessellation::from_map({0, 0.1, 0.5, 2}, {0, 0.7, 1}, "11.\n111", {3, 5});
    EXPECT_LT(error_of(grid, quadratic_with_every_condition(), by_the_paper), 1e-8);
    for (unsigned seed = 0; seed < 20; ++seed) {
        Problem problem = quadratic_with_every_condition();
        EXPECT_LT(error_of(test::random_tessellation(seed), problem, by_the_paper), 1e-7) << seed;
    }
}

TEST(GroppKeyes, ConvergesAtSecondOrderOnRefinedGrids) {
    for (const auto& x : {std::vector{0.0, 1.0}, std::vector{0.0, 0.2, 0.7, 1.0}}) {
        const auto grid = Tessellation::from_map(x, {0, 1}, "020\n101\n002", 4).with_tiles(12);
        const double coarse = error_of(grid, test::smooth_poisson(), by_the_paper);
        const double fine = error_of(grid.with_cells(8), test::smooth_poisson(), by_the_paper);
        EXPECT_NEAR(std::log2(coarse / fine), 2, 0.2);
    }
}

TEST(GroppKeyes, KeepsSecondOrderAroundAnInsulatedHole) {
    const auto u = [](double x, double y) { return std::cos(M_PI * x) * std::cos(M_PI * y); };
    const auto on_hole = [](double x, double y) { return std::max(std::abs(x - 1.5), std::abs(y - 1.5)) < 1; };
    const Problem problem{.equation = {.f = [=](double x, double y) { return 2 * M_PI * M_PI * u(x, y); }},
                          .boundary = {derivative(0.0).where(on_hole)},
                          .exact = u};
    const auto grid = Tessellation::from_map({0, 3}, {0, 3}, "000\n0.0\n000", 32);
    EXPECT_GT(std::log2(error_of(grid, problem, by_the_paper) / error_of(grid.with_cells(64), problem, by_the_paper)),
              1.85);
}

TEST(GroppKeyes, ThreadsChangeNoDigit) {
    const auto grid = Tessellation::from_map({0, 1}, {0, 1}, "02\n10", 6).with_tiles(10);
    const auto history = [&](int threads) {
        const Options options{.method = Method::gropp_keyes, .threads = threads};
        return Solver(grid, test::smooth_poisson(), options).solve().report().history;
    };
    EXPECT_EQ(history(1), history(3));
}

TEST(GroppKeyes, RestartsReachTheSameSolution) {
    const Options restarted{.method = Method::gropp_keyes, .tolerance = 1e-11, .restart = 7};
    const Report report = Solver(unit_square(4, 8), test::smooth_poisson(), restarted).solve().report();
    EXPECT_GT(report.iterations, 7);
    EXPECT_NEAR(*report.error_max, error_of(unit_square(4, 8), test::smooth_poisson(), by_the_paper), 1e-9);
}

TEST(Solver, NamesTheReasonForStopping) {
    const auto report = [](const Problem& problem, const Options& options) {
        return Solver(unit_square(4, 8), problem, options).try_solve().report();
    };
    const Options hasty{.method = Method::gropp_keyes, .max_iterations = 3};
    EXPECT_EQ(report(test::smooth_poisson(), hasty).reason, StopReason::max_iterations);
    EXPECT_EQ(report(test::smooth_poisson(), hasty).iterations, 3);
    EXPECT_THROW(Solver(unit_square(4, 8), test::smooth_poisson(), hasty).solve(), ConvergenceError);
    EXPECT_EQ(report({.boundary = {value(0.0)}}, {}).reason, StopReason::zero_load);
    EXPECT_EQ(report(test::smooth_poisson(), {.tolerance = 1e-18}).reason, StopReason::rounding_floor);
}

TEST(Solver, RefusesABoundaryWithoutACondition) {
    EXPECT_THROW(Solver(unit_square(2, 2), {.boundary = {value(0.0).on(Side::left)}}), InputError);
}

}  // namespace
}  // namespace lumr
