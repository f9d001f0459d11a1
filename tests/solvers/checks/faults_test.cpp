// The kinds of fault that users of other solvers report, for both schemes.
#include <thread>

#include <gmock/gmock.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

class EachMethod : public ::testing::TestWithParam<Method> {
protected:
    static Solution solve(const Problem& problem, const Tessellation& grid = square(1), Options options = {}) {
        options.method = GetParam();
        return Solver(grid, problem, options).solve();
    }
    static Tessellation square(double side) {
        return Tessellation::from_map({0, side}, {0, side}, "00\n10", 8).with_tiles(4);
    }
    static auto refusal(const Problem& problem) {
        return [=] { solve(problem); };
    }
};
INSTANTIATE_TEST_SUITE_P(Faults, EachMethod,
                         ::testing::Values(Method::skeleton, Method::multilevel, Method::gropp_keyes),
                         [](const auto& info) {
                             return info.param == Method::gropp_keyes ? "gropp_keyes"
                                                                      : std::string(name_of(info.param));
                         });

TEST_P(EachMethod, EverySpellingHasItsSignAndItsFactorOfK) {
    // u = 3 s along the outward normal of one side, from 0 on the opposite one, under k = 5.
    for (const Side side : all_sides) {
        const auto opposite = static_cast<Side>(static_cast<int>(side) ^ 1);
        for (const auto& condition : {derivative(3.0), flux(15.0), robin(2.0, 4.0, 18.0), transfer(10.0, 4.5)}) {
            const Report report = solve({.equation = {.k = 5.0},
                                         .boundary = {flux(0.0), value(0.0).on(opposite).named("cold"),
                                                      condition.on(side).named("warm")}})
                                      .report();
            EXPECT_NEAR(report.max, 3, 1e-5);
            EXPECT_NEAR(report.outflow[0].value, 15, 1e-4);
            EXPECT_NEAR(report.outflow[1].value, -15, 1e-4);
        }
    }
}

TEST_P(EachMethod, AtACornerAValueWinsAndThenTheLaterEntry) {
    const Solution u = solve({.boundary = {value(1.0), value(2.0).on(Side::left), flux(7.0).on(Side::top)}});
    EXPECT_NEAR(u.at(0, 0), 2, 1e-6);
    EXPECT_NEAR(u.at(0, 1), 2, 1e-6);
    EXPECT_NEAR(u.at(1, 1), 1, 1e-6);
}

TEST_P(EachMethod, UnitsChangeNothing) {
    const auto centre = [](double k, double length, double u) {
        const Problem problem{
            .equation = {.k = k, .f = u * k / length / length},
            .boundary = {value(u), flux(u * k / length).on(Side::left), transfer(k / length, 0.0).on(Side::top)}};
        return solve(problem, square(length)).at(length / 2, length / 2) / u;
    };
    for (const auto [k, length, u] :
         {std::array{1e-20, 1., 1.}, {1e20, 1, 1}, {1, 1e-9, 1}, {1, 1e9, 1}, {1, 1, 1e-200}, {1, 1, 1e200}}) {
        EXPECT_NEAR(centre(k, length, u), centre(1, 1, 1), 1e-9) << k << ' ' << length << ' ' << u;
    }
}

TEST_P(EachMethod, LargeBoundaryValuesHideNoInterior) {
    const auto bump = [](const BoundaryCondition& condition) {
        return solve({.equation = {.f = 1.0}, .boundary = {condition}}).at(0.4, 0.6);
    };
    const double expected = bump(value(0.0));
    EXPECT_NEAR(bump(value(1e8)) - 1e8, expected, 1e-5);
    for (const double h : {1e9, 1e30}) EXPECT_NEAR(bump(transfer(h, 20.0)) - 20, expected, 1e-6);
}

TEST_P(EachMethod, ANodalSourceEntersAsCuDoes) {
    const Coefficient linear = [](double x, double y) { return 1 + x - 2 * y; };
    Solver solver(square(1), {.equation = {.c = 300.0}, .exact = linear}, {.method = GetParam(), .tolerance = 1e-12});
    solver.set_nodal_source(GridFunction(square(1), linear), 300);
    EXPECT_LT(solver.solve().report().error_max.value(), 1e-9);
    EXPECT_THROW(solver.set_nodal_source(GridFunction(square(2))), InputError);
}

TEST_P(EachMethod, ProgressMayThrowToEndASolveAndTheNextIsSound) {
    struct Enough {};
    bool stop = true;
    const auto progress = [&](int /*iteration*/, double /*residual*/) {
        if (stop) throw Enough{};
    };
    Solver solver(square(1), test::smooth_poisson(), {.method = GetParam(), .progress = progress});
    EXPECT_THROW(solver.solve(), Enough);
    stop = false;
    EXPECT_EQ(solver.solve().at(0.3, 0.4), solve(test::smooth_poisson()).at(0.3, 0.4));
}

TEST_P(EachMethod, SolversOnDifferentThreadsDoNotMeet) {
    std::array<double, 3> values{};
    {
        std::vector<std::jthread> threads;
        for (double& value : values) threads.emplace_back([&] { value = solve(test::smooth_poisson()).at(0.3, 0.4); });
    }
    EXPECT_THAT(values, ::testing::Each(solve(test::smooth_poisson()).at(0.3, 0.4)));
}

TEST_P(EachMethod, AZeroLoadGivesZero) {
    for (const auto& condition : {value(0.0), flux(0.0)}) {
        const Report report = solve({.boundary = {condition}}).report();
        EXPECT_EQ(report.max, 0);
        EXPECT_EQ(report.residual, 0);
    }
}

TEST_P(EachMethod, ABadCoefficientIsNamedWithItsPoint) {
    const Coefficient root = [](double x, double) { return std::sqrt(x - 0.5); };
    EXPECT_THAT(refusal({.equation = {.f = root}, .boundary = {value(0.0)}}),
                ThrowsMessage<InputError>(HasSubstr("f is not a number (NaN) at (0.0")));
    EXPECT_THAT(refusal({.boundary = {value(INFINITY)}}),
                ThrowsMessage<InputError>(HasSubstr("boundary entry 1 is infinite at")));
    EXPECT_THAT(
        refusal({.regions = {{.where = [](double x, double) { return x > 0.5; }, .k = 0.0}}, .boundary = {value(0.0)}}),
        ThrowsMessage<InputError>(HasSubstr("k of region 1 is 0 at (0.5")));
}

TEST_P(EachMethod, WhatMatchesNothingOrWillOscillateGetsAWarning) {
    const Coefficient outside = [](double x, double) { return x > 2; };
    const Problem problem{.equation = {.b = {100.0, 0.0}, .f = 1.0},
                          .regions = {{.where = outside, .c = 1.0}},
                          .boundary = {value(0.0), value(1.0).where(outside)}};
    const auto warnings = solve(problem, square(1), {.convection = Convection::central}).report().warnings;
    for (const char* text :
         {"region 1: this region matches nothing", "boundary entry 2: this", "Peclet number |b| h / k reaches 3.12"}) {
        EXPECT_THAT(warnings, Contains(HasSubstr(text)));
    }
    EXPECT_EQ(solve(problem).report().warnings.size(), 2);
}

TEST_P(EachMethod, LaterRegionsWinAndAreEvaluatedInsideThemselvesOnly) {
    const Coefficient right = [](double x, double) { return x > 0.5; };
    const Coefficient defined_on_the_right = [](double x, double) { return 3 + 0 * std::sqrt(x - 0.5); };
    const Problem wall{.regions = {{.where = right, .k = 100.0}, {.where = right, .k = defined_on_the_right}},
                       .boundary = {flux(0.0), value(0.0).on(Side::left), value(4.0).on(Side::right)}};
    EXPECT_NEAR(solve(wall, Tessellation::uniform({0, 1}, {0, 1}, 4, 4)).at(0.5, 0.3), 3, 1e-6);
}

TEST_P(EachMethod, AnOutflowTakesTheConductivityFromWithinTheDomain) {
    // The region is open, so on the boundary itself k would be the equation's 1.
    const Problem wall{.regions = {{.where = [](double x, double) { return x > 0 && x < 1; }, .k = 5.0}},
                       .boundary = {flux(0.0), value(0.0).on(Side::left).named("cold"), value(3.0).on(Side::right)}};
    EXPECT_NEAR(solve(wall).report().outflow[0].value, 15, 1e-4);
}

TEST_P(EachMethod, PureNeumannPiecesGetZeroMeans) {
    // The middle piece has a level of its own. On the others, u = cos(pi x) + cos(pi y) has the mean zero.
    const auto u = [](double x, double y) { return std::cos(M_PI * x) + std::cos(M_PI * y); };
    const auto grid = Tessellation::from_map({0, 5}, {0, 1}, "01..00..00\n00..00..10", 16);
    for (const double speed : {0.0, 2.0}) {
        const auto f = [=](double x, double y) { return M_PI * M_PI * u(x, y) - speed * M_PI * std::sin(M_PI * x); };
        const Problem problem{.equation = {.b = {speed, 0.0}, .f = f},
                              .boundary = {flux(0.0), value(u).where([](double x, double) { return x == 2; })},
                              .exact = u};
        const Report report = solve(problem, grid, {.convection = Convection::central}).report();
        EXPECT_LT(report.error_max.value(), 1e-2);
        ASSERT_EQ(report.notes.size(), 2);
        EXPECT_THAT(report.notes[1], HasSubstr("zero mean"));
    }
}

TEST_P(EachMethod, AMismatchOfDiscretisationIsRemovedAndARealOneRefused) {
    const auto disc = [](double x, double y) { return std::hypot(x - 0.4, y - 0.55) < 0.2 ? 1.0 : 0.0; };
    EXPECT_NEAR(solve({.equation = {.f = disc}, .boundary = {flux(-M_PI * 0.04 / 4)}}).report().integral, 0, 1e-14);
    EXPECT_THAT(refusal({.equation = {.f = 1.0}, .boundary = {flux(-0.2495)}}),
                ThrowsMessage<InputError>(HasSubstr("add up to 0.002,")));
}

TEST(Solver, BalancesSourcesAgainstOutflowAndAbsorption) {
    const auto grid = Tessellation::from_map({0, 2}, {0, 1}, "02\n10", 6);
    const Problem problem{.equation = {.c = 3.0, .f = 5.0}, .boundary = {value(1.0), transfer(2.0, 0.0).on(Side::top)}};
    const Report report = Solver(grid, problem, {.tolerance = 1e-13}).solve().report();
    EXPECT_NEAR(report.balance->sources, 10, 1e-12);
    EXPECT_NEAR(report.balance->absorbed, 3 * report.integral, 1e-10);
    EXPECT_NEAR(report.balance->mismatch(), 0, 1e-10);
}

TEST(Solver, RefusesAtOnceWhatCannotFit) {
    const auto huge = [] { Solver(Tessellation::uniform({0, 1}, {0, 1}, 100, 100'000), {.boundary = {value(0.0)}}); };
    EXPECT_THAT(huge, ThrowsMessage<ResourceError>(HasSubstr("1e+14 unknowns would need about")));
}

}  // namespace
}  // namespace lumr
