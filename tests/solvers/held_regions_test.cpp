#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::unit_square;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Coefficient in_disc(Point centre, double radius) {
    return [=](double x, double y) { return std::hypot(x - centre.x, y - centre.y) < radius; };
}

TEST(HeldRegion, IsExactWhereItsEdgeIsAGridLine) {
    // The slab takes in its own source too. The later region wins where the two overlap.
    const Problem problem{
        .equation = {.k = 3.0},
        .regions = {{.where = [](double x, double) { return x < 0.125; }, .value = 9.0},
                    {.where = [](double x, double) { return x < 0.25; }, .value = 2.0, .name = "slab"},
                    {.where = [](double x, double) { return x < 0.125; }, .f = 8.0}},
        .boundary = {flux(0.0), value(0.5).on(Side::right).named("wall")}};
    for (const auto& grid :
         {unit_square(1, 40), unit_square(4, 16), Tessellation::from_map({0, 1}, {0, 1}, "0120\n2010", 8)}) {
        const Solution u = Solver(grid, problem, {.tolerance = 1e-12}).solve();
        EXPECT_EQ(u.report().max, 2);
        EXPECT_NEAR(u.at(0.625, 0.3), 1.25, 1e-9);
        ASSERT_EQ(u.report().outflow.size(), 2);
        EXPECT_NEAR(u.report().outflow[0].value, 6, 1e-8);
        EXPECT_EQ(u.report().outflow[1].name, "slab");
        EXPECT_NEAR(u.report().outflow[1].value, 1 - 6, 1e-8);
    }
}

TEST(HeldRegion, KeepsLinearSolutionsAndTheBalanceOnRandomLevelMaps) {
    const Coefficient linear = [](double x, double y) { return 1 + 2 * x - 3 * y; };
    EXPECT_TRUE(rc::check([&](unsigned seed) {
        const auto grid = test::random_tessellation(seed);
        const auto disc = test::random_vector(3, seed, 0, 0.5);
        Problem problem{.regions = {{.where = in_disc({disc[0], disc[1]}, disc[2]), .value = linear, .name = "disc"}},
                        .boundary = {value(linear).named("rim")},
                        .exact = linear};
        const Options options{.method = seed % 4 == 0 ? Method::ilu : Method::automatic, .tolerance = 1e-12};
        RC_ASSERT(test::error_of(grid, problem, options) < 1e-9);
        problem.regions[0].value = 7.0;
        const Report report = Solver(grid, problem, options).solve().report();
        RC_ASSERT(std::abs(report.outflow[0].value + report.outflow[1].value) < 1e-7);
    }));
}

TEST(HeldRegion, GivesTheCapacitanceOfACoaxialCable) {
    const Problem problem{.regions = {{.where = 1.0, .k = 2.0},
                                      {.where = [](double x, double y) { return std::hypot(x - 0.5, y - 0.5) > 0.45; },
                                       .value = 0.0,
                                       .name = "shield"},
                                      {.where = in_disc({0.5, 0.5}, 0.15), .value = 1.0, .name = "core"}},
                          .boundary = {flux(0.0)}};
    const Report report = Solver(unit_square(1, 256), problem).solve().report();
    EXPECT_NEAR(report.outflow[0].value / (4 * M_PI / std::log(3)), 1, 0.02);
    EXPECT_NEAR(report.outflow[1].value, -report.outflow[0].value, 1e-6);
    EXPECT_TRUE(report.notes.empty());
    EXPECT_LE(report.iterations, 25);
}

TEST(HeldRegion, MayBeALine) {
    const Problem problem{.regions = {{.where = [](double x, double) { return x == 0.25; }, .value = 3.0}},
                          .boundary = {flux(0.0), value(0.0).on({Side::left, Side::right})}};
    const Solution u = Solver(unit_square(1, 16), problem).solve();
    EXPECT_NEAR(u.at(0.125, 0.5), 1.5, 1e-7);
    EXPECT_NEAR(u.at(0.75, 0.5), 1, 1e-7);
}

TEST(HeldRegion, IsWarnedOfIfAChangeOfLevelLoosensIt) {
    const auto warnings = [](const char* map, const Coefficient& where) {
        const Problem problem{.regions = {{.where = where, .value = 1.0}}, .boundary = {value(0.0)}};
        return Solver(Tessellation::from_map({0, 1}, {0, 1}, map, 4), problem).solve().report().warnings;
    };
    const Coefficient between_coarse_points = [](double x, double y) { return x == 0.5 && y > 0.52 && y < 0.6; };
    for (const Coefficient& where : {between_coarse_points, in_disc({0.5, 0.5}, 0.14)}) {
        EXPECT_THAT(warnings("02\n02", where), Contains(HasSubstr("meets a change of level")));
        EXPECT_THAT(warnings("22\n22", where), testing::IsEmpty());
    }
    EXPECT_THAT(warnings("02\n02", in_disc({0.75, 0.5}, 0.14)), testing::IsEmpty());
    EXPECT_THAT(warnings("02\n02", [](double x, double) { return x >= 0.375; }), testing::IsEmpty());
}

TEST(HeldRegion, IsWarnedOfIfItHoldsNothingAndRefusedByThePhantomScheme) {
    const Problem problem{.regions = {{.where = in_disc({0.3, 0.3}, 1e-3), .value = 1.0}}, .boundary = {value(0.0)}};
    EXPECT_THAT(Solver(unit_square(2, 4), problem).solve().report().warnings, Contains(HasSubstr("matches nothing")));
    EXPECT_THAT([&] { Solver(unit_square(2, 4), problem, {.method = Method::gropp_keyes}); },
                ThrowsMessage<InputError>(HasSubstr("region 1: the phantom scheme cannot hold")));
}

}  // namespace
}  // namespace lumr
