// The conservative scheme and its solvers in one and three dimensions.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/solvers/adapt.hpp>
#include <lumr/tiles/shaping.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::random_tessellation_in;
using test::unit_cube;
using testing::HasSubstr;
using testing::ThrowsMessage;

const Options to_rounding{.tolerance = 1e-13};

int one_or_three(unsigned seed) {
    return seed % 5 == 0 ? 1 : 3;
}

double plane(double x, double y, double z) {
    return 1 + 2 * x - 3 * y + 4 * z;
}

Coefficient plane_plus(double shift) {
    return [shift](double x, double y, double z) { return plane(x, y, z) + shift; };
}

TEST(AnyDimension, LinearSolutionsAreExactOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool constant_k) {
        const Tessellation grid = random_tessellation_in(one_or_three(seed), seed, seed % 4 == 0 ? 2 : 1, 3);
        const Coefficient kx = constant_k ? Coefficient(3.0) : Coefficient([](double) { return 3.0; });
        Problem problem{.equation = {.k = {kx, 5.0, 0.5}},
                        .boundary = {value(plane).on(Side::minus_x), flux(6.0).on(Side::plus_x)},
                        .exact = plane};
        if (grid.dimension() == 3) {
            const auto patches = [](double x, double y, double z) { return std::sin(9 * x + 7 * y + 8 * z) > 0.8; };
            problem.boundary.insert(
                problem.boundary.end(),
                {robin(2.0, 1.0, plane_plus(6)).on(Side::minus_y), transfer(10.0, plane_plus(-1.5)).on(Side::plus_y),
                 derivative(-4.0).on(Side::minus_z), flux(2.0).on(Side::plus_z), value(plane).where(patches)});
        }
        RC_ASSERT(test::error_of(grid, problem, to_rounding) < 1e-10);
    }));
}

TEST(AnyDimension, FluxesBalanceOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed) {
        const Tessellation grid = random_tessellation_in(one_or_three(seed), seed, seed % 4 == 0 ? 2 : 1, 3);
        const Problem problem{
            .equation = {.k = [](double x, double y, double z) { return x > y + z ? 10 + x : 0.1; }, .f = 2.0},
            .boundary = {value([](double x, double y, double z) { return x * y - z; }).named("fixed"),
                         transfer(3.0, 1.0).where([](double, double y) { return y > 0.4; }).named("air"),
                         flux(-1.0).on(Side::plus_x).named("drain")}};
        double imbalance = 0;
        for (const Index& tile : grid.places()) {
            double source = 2;
            for (int axis = 0; axis < grid.dimension(); ++axis)
                source *= grid.grid_at(tile).high[axis] - grid.grid_at(tile).low[axis];
            imbalance += source;
        }
        const Report report = Solver(grid, problem, to_rounding).solve().report();
        for (const Outflow& outflow : report.outflow) imbalance -= outflow.value;
        RC_ASSERT(std::abs(imbalance) < 1e-9);
    }));
}

/// u = e^(x - z) cos(y), with all the equation's terms.
Problem smooth_in_space() {
    const auto u = [](double x, double y, double z) { return std::exp(x - z) * std::cos(y); };
    const auto f = [u](double x, double y, double z) { return (-(2 + x) + 2 - 3 + (4 - 1) + 5) * u(x, y, z); };
    return {.equation = {.k = {[](double x) { return 1 + x; }, 2.0, 3.0}, .b = {4.0, 0.0, 1.0}, .c = 5.0, .f = f},
            .boundary = {derivative(u).on({Side::plus_x, Side::minus_z})},
            .exact = u};
}

/// Along the edges where the level changes, the largest error carries a factor of log h.
TEST(AnyDimension, SmoothSolutionsConvergeAtSecondOrderOnRandomLevelMaps) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        const Tessellation grid = random_tessellation_in(3, seed, 1, 2);
        const double coarse = test::error_of(grid.with_cells(8), smooth_in_space(), {});
        EXPECT_GE(std::log2(coarse / test::error_of(grid.with_cells(16), smooth_in_space(), {})), 1.7) << seed;
    }
}

TEST(AnyDimension, ADerivativeConditionIsOfSecondOrderWhereKVariesAcrossTheBoundary) {
    const auto u = [](double x) { return std::exp(x); };
    const Problem problem{.equation = {.k = u, .f = [](double x) { return -2 * std::exp(2 * x); }},
                          .boundary = {derivative(u).on(Side::right)},
                          .exact = u};
    const auto error = [&](int cells) { return test::error_of(test::unit_square(1, cells), problem, {}); };
    EXPECT_NEAR(std::log2(error(16) / error(32)), 2, 0.1);
}

TEST(AnyDimension, AProblemThatIsConstantAlongAnAxisHasTheAnswerOfOneDimensionFewer) {
    for (const int dimension : {1, 2}) {
        const Tessellation flat = dimension == 1 ? Tessellation::from_maps({{0, 0.3, 0.5, 1}}, {"000"}, 5)
                                                 : Tessellation::from_map({0, 0.3, 0.5, 1}, {0, 1}, "00.\n000", {5, 6});
        Tessellation::Lines lines;
        for (int axis = 0; axis < dimension; ++axis) lines.push_back(flat.lines(axis));
        lines.push_back({0, 2});
        Index cells = flat.cell_counts();
        cells[dimension] = 3;

        const auto in_plane = [dimension](const auto& function) -> Coefficient {
            return [=](double x, double y) { return function(x, dimension == 2 ? y : 0); };
        };
        Problem problem{.equation = {.k = in_plane([](double x, double y) { return 1 + x + x * y; }),
                                     .b = {in_plane([](double, double y) { return 9 - 20 * y; })},
                                     .c = 2.0,
                                     .f = in_plane([](double x, double y) { return std::cos(5 * x - y); })},
                        .boundary = {transfer(3.0, 1.0).named("air"), value(2.0).on(Side::minus_x)}};
        const Solution u = Solver(flat, problem, to_rounding).solve();
        problem.boundary.push_back(flux(0.0).on(dimension == 1 ? std::vector{Side::minus_y, Side::plus_y}
                                                               : std::vector{Side::minus_z, Side::plus_z}));
        const Solution v = Solver(Tessellation(lines, flat.levels(), cells), problem, to_rounding).solve();
        for (const Position& point : {Position{0.2, 0.9, 0}, {0.45, 0.3, 0.7}, {1, 0.1, 2}})
            EXPECT_NEAR(v.at(point), u.at(point), 1e-11) << dimension;
        EXPECT_NEAR(v.report().outflow.at(0).value, 2 * u.report().outflow.at(0).value, 1e-10);
        EXPECT_NEAR(v.report().integral, 2 * u.report().integral, 1e-10);
    }
}

TEST(AnyDimension, FittedConvectionIsExactAlongEachAxis) {
    for (int axis = 0; axis < 3; ++axis) {
        Problem problem{.exact = [axis](double x, double y, double z) {
            return std::exp(90 * (Position{x, y, z}[axis] - 1));
        }};
        problem.equation.b[axis] = 90.0;
        EXPECT_LT(test::error_of(unit_cube(2, 3), problem, to_rounding), 1e-11) << axis;
    }
}

TEST(AnyDimension, APureNeumannSolutionHasMeanZeroAndNeedsBalancedSources) {
    const auto wave = [](double x, double, double z) { return std::cos(M_PI * x) * std::cos(M_PI * z); };
    const Tessellation grid = unit_cube(2, 8).with_levels({0, 1, 0, 0, 0, 0, 0, 0});
    Problem problem{.equation = {.k = 1 / (2 * M_PI * M_PI), .f = wave}, .boundary = {flux(0.0)}};
    const Solution u = Solver(grid, problem).solve();
    EXPECT_LT(test::max_difference(u, GridFunction(grid, wave)), 0.02);
    EXPECT_NEAR(u.report().integral, 0, 1e-10);
    problem.equation.f = 1.0;
    EXPECT_THROW(Solver(grid, problem).solve(), InputError);
}

TEST(AnyDimension, AHeldSlabGivesItsFlowAndTheGradient) {
    const Problem problem{
        .equation = {.k = 3.0},
        .regions = {{.where = [](double, double, double z) { return z >= 0.5; }, .value = 2.0, .name = "slab"}},
        .boundary = {flux(0.0), value(0.0).on(Side::minus_z).named("ground")}};
    const Solution u = Solver(unit_cube(2, 3).with_levels({1, 0, 0, 0, 0, 0, 1, 0}), problem, to_rounding).solve();
    ASSERT_EQ(u.report().outflow.size(), 2);
    for (const auto& [name, flow] : u.report().outflow) EXPECT_NEAR(flow, name == "slab" ? -12 : 12, 1e-10);
    EXPECT_NEAR(u.gradient(0.3, 0.6, 0.2).z, 4, 1e-10);
    EXPECT_NEAR(u.gradient(0.3, 0.6, 0.2).y, 0, 1e-10);
    EXPECT_THROW(static_cast<void>(u.at(0.3, 0.6)), InputError);
}

TEST(AnyDimension, EveryMethodOnTheAssembledMatrixGivesTheMultilevelSolversAnswer) {
    Problem problem = smooth_in_space();
    problem.equation.b = {};
    for (const int dimension : {1, 3}) {
        if (dimension == 1) problem.boundary.clear();
        const Tessellation grid = dimension == 1
                                      ? Tessellation::from_maps({{0, 1}}, {"0210"}, 8)
                                      : unit_cube(2, 3).with_levels({0, 1, 0, 0, 0, Tessellation::absent, 0, 0});
        const Solution u = Solver(grid, problem, {.method = Method::multilevel, .tolerance = 1e-12}).solve();
        for (const Method method : {Method::direct, Method::ilu, Method::milu, Method::schwarz, Method::acm1,
                                    Method::acm2, Method::asc, Method::hybrid, Method::balancing, Method::amg}) {
            if (method == Method::amg && !has_amg()) continue;
            const Solution v = Solver(grid, problem, {.method = method, .tolerance = 1e-12}).solve();
            EXPECT_LT(test::max_difference(u, v), 1e-8) << name_of(method) << " in " << dimension;
        }
    }
}

TEST(AnyDimension, WhatOnlyTwoDimensionsHaveIsRefusedByName) {
    const Problem problem{.boundary = {value(1.0)}};
    for (const Method method : {Method::skeleton, Method::gropp_keyes}) {
        EXPECT_THAT([&] { Solver(unit_cube(1, 4), problem, {.method = method}); },
                    ThrowsMessage<InputError>(HasSubstr(std::string(name_of(method)))));
    }
    EXPECT_THAT([&] { Solver(unit_cube(1, 4), problem, {.method = Method::ilu, .scheme = Scheme::phantom}); },
                ThrowsMessage<InputError>(HasSubstr("phantom")));
    EXPECT_THROW(Solver(unit_cube(1, 4), {.equation = {.k = {1.0, 2.0}}, .boundary = {value(1.0)}}), InputError);
    EXPECT_THROW(Solver(unit_cube(1, 4), {.boundary = {value(1.0).on({all_sides.begin(), all_sides.end()})}}),
                 InputError);
}

TEST(AnyDimension, AdaptingRefinesNearAPoleAndBoundsTheError) {
    const auto pole = [](double x, double y, double z) { return 1 / std::hypot(x + 0.05, y + 0.05, z + 0.05); };
    const Adaptation result = adapt(unit_cube(3, 4), {.exact = pole}, {.error = 1e-3, .max_steps = 2});
    ASSERT_EQ(result.steps.size(), 3);
    EXPECT_LT(result.solution.report().error_max.value(), result.estimate().value());
    EXPECT_GT(result.solution.report().error_max.value(), result.estimate().value() / 4);
    const Tessellation& map = result.solution.tessellation();
    EXPECT_EQ(map.finest_level(), 0);
    for (int axis = 0; axis < 3; ++axis) {
        EXPECT_DOUBLE_EQ(map.lines(axis)[1], 1.0 / 12);
        EXPECT_DOUBLE_EQ(map.lines(axis).end()[-2], 2.0 / 3);
    }
}

TEST(AnyDimension, WarnsOfHighContrastOnlyWhereItJumpsFromCellToCell) {
    const auto warnings = [](double waves) {
        const auto k = [waves](double x, double y, double z) {
            return std::sin(waves * M_PI * x) * std::sin(waves * M_PI * y) * std::sin(waves * M_PI * z) > 0 ? 100 : 1;
        };
        const auto layers = [](double x) { return std::sin(8 * M_PI * x) > 0 ? 100 : 1; };
        const Problem problem{.equation = {.k = waves > 0 ? Coefficient(k) : layers, .f = 1.0},
                              .boundary = {value(0.0)}};
        return Solver(unit_cube(1, 8), problem).solve().report().warnings;
    };
    EXPECT_THAT(warnings(8), testing::Contains(HasSubstr("overstates the conductance")));
    EXPECT_THAT(warnings(0), testing::IsEmpty());
}

}  // namespace
}  // namespace lumr
