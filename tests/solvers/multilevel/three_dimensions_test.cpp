#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/core/algebra/spread_matrix.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::unit_cube;

/// A value for each of `cells`^3 cubes.
Coefficient voxels(int cells, std::vector<double> values) {
    return [cells, values = std::move(values)](double x, double y, double z) {
        const auto index = [cells](double t) { return std::min(static_cast<int>(cells * t), cells - 1); };
        return values[(index(z) * cells + index(y)) * cells + index(x)];
    };
}

TEST(MultilevelIn3d, AgreesWithADirectSolveOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool flows, bool holds) {
        const Tessellation grid = test::random_tessellation_in(3, seed, 1, 3);
        Problem problem{.equation = {.k = {[](double x, double y) { return x > y ? 10 + x : 0.5; }, 2.0, 0.3},
                                     .f = [](double x, double y, double z) { return std::cos(5 * x - y + 3 * z); }},
                        .boundary = {transfer(3.0, 1.0), flux(-1.0).on(Side::plus_z)}};
        if (flows) problem.equation.b = {[](double, double y) { return 20 * y; }, -7.0, 3.0};
        if (holds)
            problem.regions = {{.where = [](double x, double y, double z) { return x + y + z < 0.3; }, .value = 2.0}};
        const Solution u = Solver(grid, problem, {.method = Method::multilevel, .tolerance = 1e-12}).solve();
        RC_ASSERT(test::max_difference(u, Solver(grid, problem, {.method = Method::direct}).solve()) < 1e-8);
    }));
}

TEST(MultilevelIn3d, NeedsFewIterations) {
    const Coefficient smooth = [](double x, double y, double z) { return std::exp(x * y + z); };
    const Coefficient inclusions = [](double x, double y, double z) {
        return std::sin(9 * x) * std::sin(11 * y) * std::sin(10 * z) > 0.3 ? 1e3 : 1;
    };
    const Tessellation eight = unit_cube(2, 20);
    const std::vector<std::tuple<const char*, Tessellation, Equation, int>> cases{
        {"poisson", unit_cube(3, 16), {}, 9},
        {"smooth k", unit_cube(3, 16), {.k = smooth}, 12},
        {"odd counts", unit_cube({1, 3, 5}, {37, 13, 9}), {}, 12},
        {"anisotropy", eight, {.k = {1.0, 1e3, 1.0}}, 12},
        {"a hole", eight.with_levels({0, 0, 0, 0, 0, 0, 0, Tessellation::absent}), {}, 12},
        {"levels", unit_cube(2, 8).with_levels({2, 1, 0, 0, 1, 0, 0, 0}), {}, 16},
        {"inclusions", eight, {.k = inclusions}, 18},
        {"convection", eight, {.b = {30.0, -50.0, 20.0}}, 16}};
    for (auto [name, grid, equation, most] : cases) {
        equation.f = [](double x, double y, double z) { return 1 + std::sin(90 * x * x + 170 * y * y + 70 * z); };
        const Report report = Solver(grid, {.equation = equation, .boundary = {value(0.0)}}).solve().report();
        EXPECT_EQ(report.solver_used, "multilevel") << name;
        EXPECT_LE(report.iterations, most) << name;
    }
}

TEST(MultilevelIn3d, NeedsFewIterationsWhereConductorsFloatInANearInsulator) {
    std::vector<double> k = test::random_vector(16 * 16 * 16, 7);
    for (double& each : k) each = each > 0.8 ? 1 : 1e-8;
    const Problem problem{
        .equation = {.k = voxels(16, k)},
        .boundary = {flux(0.0), value(0.0).on(Side::minus_x).named("out"), value(1.0).on(Side::plus_x).named("in")}};
    const Report report = Solver(unit_cube(3, 16), problem, {.method = Method::multilevel}).solve().report();
    EXPECT_LE(report.iterations, 60);
    EXPECT_GT(report.min, -1e-5);
    EXPECT_LT(report.max, 1 + 1e-5);
    EXPECT_NEAR(report.outflow.at(0).value / report.outflow.at(1).value, -1, 1e-3);
}

TEST(MultilevelIn3d, ThreadsChangeNoDigit) {
    const auto history = [](int threads) {
        const Problem problem{.equation = {.k = [](double x) { return 1 + x; }, .f = 1.0}, .boundary = {value(0.0)}};
        const Tessellation grid = unit_cube(2, 16).with_levels({1, 0, 0, 0, 0, 0, 0, 0});
        return Solver(grid, problem, {.threads = threads}).solve().report().history;
    };
    EXPECT_EQ(history(1), history(3));
}

TEST(Auto, TakesBoomerAmgForWildAnisotropyInThreeDimensions) {
    std::vector<double> kz = test::random_vector(30 * 30 * 30, 1, -3, 3);
    for (double& each : kz) each = std::pow(10, each);
    const Problem problem{.equation = {.k = {1.0, 1.0, voxels(30, kz)}, .f = 1.0}, .boundary = {value(0.0)}};
    EXPECT_EQ(Solver(unit_cube(2, 15), problem).solve().report().solver_used, has_amg() ? "amg" : "multilevel");
}

}  // namespace
}  // namespace lumr
