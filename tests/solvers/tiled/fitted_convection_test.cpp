// Fitted convection at the ends of a flow, however large the cell Peclet number.
#include <gtest/gtest.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::unit_square;

TEST(FittedConvection, IsOfSecondOrderInAReactorWithRobinAndFluxEnds) {
    // Danckwerts' conditions, for -k u'' + u' + 2 u = 0.
    constexpr double k = 1e-3;
    const double slow = (1 - std::sqrt(1 + 8 * k)) / (2 * k);
    const double fast = 1 / k - slow;
    for (const Side inlet : all_sides) {
        const bool along_x = inlet == Side::left || inlet == Side::right;
        const double speed = inlet == Side::left || inlet == Side::bottom ? 1 : -1;
        const auto exact = [=](double x, double y) {
            const double s = (1 - speed) / 2 + speed * (along_x ? x : y);
            return (std::exp(slow * s) - slow / fast * std::exp(slow + fast * (s - 1))) / (1 - k * slow);
        };
        const Problem problem{.equation = {.k = k, .b = {along_x ? speed : 0, along_x ? 0 : speed}, .c = 2.0},
                              .boundary = {flux(0.0), robin(k, 1.0, 1.0).on(inlet)},
                              .exact = exact};
        const double coarse = test::error_of(unit_square(1, 8), problem, {});
        EXPECT_LT(coarse, 2e-3);
        EXPECT_GT(std::log2(coarse / test::error_of(unit_square(1, 16), problem, {})), 1.9);
    }
}

TEST(FittedConvection, CarriesASourceDownADuctExactly) {
    const Problem duct{.equation = {.k = 0.6, .b = {42000.0, 0.0}, .f = 2e5},
                       .boundary = {flux(0.0), value(12.0).on(Side::left).named("inlet")}};
    const Solution u = Solver(Tessellation::uniform({0, 0.5}, {0, 0.02}, 1, 16), duct).solve();
    const double layer = 0.6 / 42000;
    EXPECT_NEAR(u.at(0.5, 0.01), 12 + 2e5 / 42000 * (0.5 - layer), 1e-7);
    EXPECT_NEAR(u.report().outflow[0].value, 2e5 * layer * 0.02, 1e-7);
}

TEST(FittedConvection, IsExactForALinearSolutionInAnObliqueFlow) {
    const auto linear = [](double x, double y) { return 1 + 2 * x - 3 * y; };
    const Problem problem{.equation = {.k = 0.01, .b = {1.0, -0.5}, .f = 3.5},
                          .boundary = {value(linear).on(Side::left).named("inlet"), derivative(2.0).on(Side::right),
                                       derivative(3.0).on(Side::bottom), derivative(-3.0).on(Side::top)},
                          .exact = linear};
    const Tessellation uneven({0, 0.3, 1}, {0, 0.8, 1}, {0, 0, 0, 0}, 5);
    const Report report = Solver(uneven, problem, {.tolerance = 1e-13}).solve().report();
    EXPECT_LT(report.error_max.value(), 1e-10);
    EXPECT_NEAR(report.outflow[0].value, 0.02, 1e-10);
}

TEST(FittedConvection, DoesNotOscillateUnderAFastReaction) {
    const Problem problem{.equation = {.k = 1e-6, .b = {1.0, 0.3}, .c = 1e3},
                          .boundary = {flux(0.0), value(1.0).on({Side::left, Side::bottom})}};
    EXPECT_GE(Solver(unit_square(2, 8), problem, {.method = Method::direct}).solve().report().min, -1e-14);
}

TEST(FittedConvection, TakesANodalSourceAsItTakesCu) {
    const Problem flow{.equation = {.k = 0.01, .b = {1.0, -2.0}, .c = 5.0},
                       .boundary = {flux(0.0), value(0.0).on(Side::left)}};
    // With the same links and shares, c u and a nodal source of c u cancel, and u solves the problem without c.
    Problem plain = flow;
    plain.equation.c = 0.0;
    plain.equation.f = 1.0;
    const Solution u = Solver(unit_square(2, 8), plain, {.tolerance = 1e-12}).solve();
    Solver stepper(unit_square(2, 8), flow, {.tolerance = 1e-12});
    stepper.set_source(1.0);
    stepper.set_nodal_source(u, 5);
    EXPECT_NEAR(stepper.solve().at(0.875, 0.25), u.at(0.875, 0.25), 1e-9);
}

}  // namespace
}  // namespace lumr
