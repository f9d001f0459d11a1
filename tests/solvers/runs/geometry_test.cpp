// Round bodies, periodic domains and conservative advection.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <numbers>

#include "support/stated.hpp"

namespace lumr {
namespace {

using std::numbers::pi;
using test::order_in_space;
using test::solve_stated;

TEST(RoundBodies, AreOfSecondOrderWithNoConditionOnTheAxis) {
    for (const char* problem : {"domain = {x = [0, 1], geometry = 'axisymmetric'}; equation = {exact = 'exp(x^2)', f = "
                                "'-4 * (1 + x^2) * exp(x^2)'}",
                                "domain = {x = [0, 1], geometry = 'spherical'}; equation = {exact = 'exp(x^2)', f = "
                                "'-(6 + 4 * x^2) * exp(x^2)'}",
                                "domain = {x = [0, 1], y = [0, 1], map = '01', geometry = 'axisymmetric'}; "
                                "equation.exact = '1 / hypot(x, y + 1)'"})
        EXPECT_NEAR(order_in_space(problem, 16), 2, 0.25) << problem;
}

TEST(RoundBodies, HaveTheFlowsOfTheWholeBody) {
    const std::string heated =
        "equation.f = 1; boundary = [{name = 'skin', value = 0}]; domain.cells = 8; domain.x = [0, 2];";
    const auto outflow = [&](const char* shape) { return solve_stated(heated + shape).report().outflow.at(0).value; };
    EXPECT_NEAR(outflow("domain.geometry = 'spherical'"), 4 * pi / 3 * 8, 1e-6);
    EXPECT_NEAR(outflow("domain.geometry = 'axisymmetric'"), pi * 4, 1e-6);
    EXPECT_NEAR(outflow("domain.geometry = 'axisymmetric'; domain.y = [0, 3]"), pi * 4 * 3, 1e-6);
}

TEST(PeriodicDomains, AreOfSecondOrderAcrossAChangeOfLevelAtTheEnds) {
    const std::string wave =
        "equation = {c = 1, exact = 'g', f = '(1 + axes * 4 * pi^2) * g'}; definitions.s = 'sin(2 * pi * x + 1)';";
    for (const char* problem :
         {"domain = {x = [0, 1], map = '01', periodic = ['x']}; definitions.axes = 1; definitions.g = 's'",
          "domain = {x = [0, 1], y = [0, 1], map = \"01\\n00\", periodic = ['x', 'y']}; definitions.axes = 2;"
          "definitions.g = 's * sin(2 * pi * y + 2)'"})
        EXPECT_NEAR(order_in_space(wave + problem, 8), 2, 0.25) << problem;
}

TEST(PeriodicDomains, HaveNoSeam) {
    // The same map and source, moved along by half the period.
    const std::string slab =
        "domain = {x = [0, 1], y = [0, 1], z = [0, 1], cells = 3, periodic = ['x', 'z']};"
        "boundary = [{value = 0}]; solver.tolerance = 1e-12;";
    const Solution u =
        solve_stated(slab + "equation = {b = [2, 0, 0], f = 'sin(2 * pi * x)'}", {{"domain.map", "['0100']"}});
    const Solution moved =
        solve_stated(slab + "equation = {b = [2, 0, 0], f = '-sin(2 * pi * x)'}", {{"domain.map", "['0001']"}});
    EXPECT_GT(u.report().max, 1e-3);
    EXPECT_NEAR(moved.report().max, u.report().max, 1e-10);
    EXPECT_NEAR(moved.at(0.0, 1.0 / 3, 0.0), u.at(0.5, 1.0 / 3, 0.0), 1e-10);
}

TEST(PeriodicDomains, FloatIfNothingHoldsThem) {
    const Solution u = solve_stated(
        "domain = {x = [0, 1], y = [0, 1], cells = 32, periodic = ['x', 'y']};"
        "equation = {f = '4 * pi^2 * cos(2 * pi * x)', exact = 'cos(2 * pi * x)'}");
    EXPECT_LT(u.report().error_max.value(), 0.01);
}

TEST(ConservativeAdvection, IsOfSecondOrderWhereBHasADivergence) {
    EXPECT_NEAR(
        order_in_space("domain = {x = [0, 1], y = [0, 1]}; equation = {b = ['x', 'y'], advection = 'conservative',"
                       "exact = 'exp(x - y)', f = '(x - y) * exp(x - y)'}",
                       8),
        2, 0.2);
}

TEST(ConservativeAdvection, CountsWhatBCarriesOutAsOutflow) {
    const Report report =
        solve_stated(
            "domain = {x = [0, 1], cells = 8}; equation = {b = ['1 + x'], f = 3, advection = 'conservative'};"
            "boundary = [{name = 'in', side = 'left', value = 2}, {name = 'out', side = 'right', flux = 0}]")
            .report();
    EXPECT_NEAR(report.outflow.at(0).value + report.outflow.at(1).value, 3, 1e-7);
    EXPECT_GT(report.outflow.at(1).value, 3);
}

TEST(ConservativeAdvection, GivesAJetItsShareOfTheFacesThatItCuts) {
    for (const std::string z : {"", ", z = [0, 1]"}) {
        for (const double width : {0.02, 0.3}) {
            const Report report =
                solve_stated("definitions.jet = 'abs(y - 0.53) < " + std::to_string(width / 2) +
                             "'; domain = {x = [0, 1], y = [0, 1], cells = 8" + z + "}; equation = {b = ['5 * jet', 0" +
                             (z.empty() ? "" : ", 0") +
                             "], advection = 'conservative'};"
                             "boundary = [{name = 'wall', flux = 0}, {name = 'in', side = 'left', value = 2},"
                             "{name = 'out', side = 'right', where = 'jet', flux = 0}]")
                    .report();
            EXPECT_NEAR(report.min, 2, 1e-6);
            EXPECT_NEAR(report.max, 2, 1e-6);
            EXPECT_NEAR(report.outflow.at(0).value, 0, 1e-6);
            EXPECT_NEAR(report.outflow.at(2).value, 2 * 5 * width, 1e-6);
        }
    }
}

TEST(ConservativeAdvection, CarriesAWaveAroundWithoutDiffusion) {
    const Solution u = solve_stated(
        "domain = {x = [0, 1], cells = 64, periodic = ['x']}; solver.convection = 'central';"
        "equation = {k = 0, b = [1], advection = 'conservative', exact = 'sin(2 * pi * (x - t))'};"
        "time = {end = 1, tolerance = 1e-3}");
    EXPECT_LT(u.report().error_max.value(), 0.02);
    EXPECT_NEAR(u.report().integral, 0, 1e-14);
}

TEST(ConservativeAdvection, WarnsOfAStrongFlowAcrossLevels) {
    const auto warnings = [](const char* map) {
        return solve_stated(
                   "domain = {x = [0, 1], y = [0, 1], cells = 4}; boundary = [{value = 1}];"
                   "equation = {b = ['400 * y * (1 - y)', 0], advection = 'conservative'}",
                   {{"domain.map", map}})
            .report()
            .warnings;
    };
    EXPECT_THAT(warnings("'01'"), testing::Contains(testing::HasSubstr("ripple")));
    EXPECT_THAT(warnings("'00'"), testing::IsEmpty());
}

TEST(ConservativeAdvection, IsRefusedWhereNothingSettlesTheAmount) {
    const auto solve = [] {
        solve_stated(
            "domain.x = [0, 1]; boundary = [{flux = 0}]; equation = {b = ['x * (1 - x)'], advection = 'conservative'}");
    };
    EXPECT_THAT(solve, testing::ThrowsMessage<InputError>(testing::HasSubstr("[time]")));
}

}  // namespace
}  // namespace lumr
