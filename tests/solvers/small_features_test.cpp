// What is smaller than a cell, in a caller's own functions, which have no bounds.
#include <gtest/gtest.h>
#include <atomic>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

double flow_across(const Region& region) {
    const Problem problem{.regions = {region},
                          .boundary = {flux(0.0), value(1.0).on(Side::left), value(0.0).on(Side::right).named("out")}};
    return Solver(test::unit_square(1, 16), problem).solve().report().outflow.at(0).value;
}

TEST(Callable, ThinLayersAreFoundBySamples) {
    EXPECT_NEAR(flow_across({.where = [](double x) { return x > 0.5 && x < 0.502; }, .k = 1e-4}), 1 / 20.998, 1e-5);
    EXPECT_NEAR(flow_across({.where = [](double, double y) { return y > 0.304 && y < 0.3055; }, .k = 1001.0}), 2.5,
                1e-3);
}

TEST(Callable, ASmallWellPumpsItsRateAlsoAsANewSource) {
    const auto well = [](double x, double y) { return std::hypot(x - 0.52, y - 0.3) < 0.01 ? 1e4 / M_PI : 0; };
    Solver solver(test::unit_square(1, 16), {.boundary = {value(0.0).named("rim")}, .sources = {{{0.7, 0.7}, 2.0}}});
    EXPECT_NEAR(solver.solve().report().outflow.at(0).value, 2, 1e-7);
    solver.set_source(well);
    EXPECT_NEAR(solver.solve().report().outflow.at(0).value, 3, 0.01);
}

TEST(Callable, IsSampledWithinTheBudget) {
    const auto calls = [](int cells, std::int64_t budget) {
        std::atomic<std::int64_t> count = 0;
        const auto f = [&](double x, double y) { return ++count, 1 + x * y; };
        const Solver solver(test::unit_square(1, cells), {.equation = {.f = f}, .boundary = {value(0.0)}},
                            {.feature_samples = budget});
        return count.load() - cells * cells;
    };
    EXPECT_GT(calls(64, 1 << 15), 1 << 14);
    EXPECT_LT(calls(64, 1 << 15), 3 << 14);
    EXPECT_LT(calls(64, 0), 1000);
}

TEST(Callable, ANewBoundaryMayMoveANarrowHeaterButNoNarrowFin) {
    const auto narrow = [](double at) { return [at](double x) { return std::abs(x - at) < 0.005; }; };
    const auto boundary = [&](double heater, double fin) {
        return std::vector{value(0.0).named("rest"), flux(0.0).on(Side::top),
                           flux(100.0).on(Side::top).where(narrow(heater)),
                           transfer(1e-9, 0.0).on(Side::top).where(narrow(fin))};
    };
    Solver solver(test::unit_square(1, 16), {.boundary = boundary(0.3, 0.76)});
    solver.set_boundary(boundary(0.51, 0.76));
    EXPECT_NEAR(solver.solve().report().outflow.at(0).value, 1, 1e-4);
    EXPECT_THROW(solver.set_boundary(boundary(0.51, 0.8)), InputError);
}

}  // namespace
}  // namespace lumr
