// Features two at a time, each pair against a value that is known in closed form.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numbers>

#include <lumr/tiles/varying.hpp>

#include "support/stated.hpp"

namespace lumr {
namespace {

using std::numbers::e;
using std::numbers::pi;
using testing::Contains;
using testing::HasSubstr;

struct KnownValue {
    std::string pair;
    std::string problem;
    double u;  ///< At the origin.
    double tolerance = 1e-3;
};

void expect_known_values(const std::vector<KnownValue>& cases) {
    for (const KnownValue& each : cases) {
        SCOPED_TRACE(each.pair);
        EXPECT_NEAR(test::solve_stated(each.problem).at(Position{}), each.u, each.tolerance);
    }
}

const std::string short_bar = "domain = {x = [0, 1], cells = 8};";
const std::string closed_bar = short_bar + "boundary = [{flux = 0}];";
const std::string small_square = "domain = {x = [0, 1], y = [0, 1], cells = 4};";
const std::string small_ring = "domain = {x = [0, 1], cells = 8, periodic = ['x']};";
const std::string small_ball = "domain = {x = [0, 1], cells = 8, geometry = 'spherical'};";
const std::string small_can = "domain = {x = [0, 1], y = [0, 1], cells = 4, geometry = 'axisymmetric'};";
/// The u at which a black unit of area radiates 1000 W into space.
const double radiant_u = std::pow(1000 / 5.670374419e-8, 0.25);

TEST(Pairs, OfFeaturesGiveKnownValues) {
    expect_known_values({
        {"time, held region", closed_bar + "region = [{where = 'x >= 0.75', value = 't'}]; time.end = 5", 4.71875},
        {"time, thin capacity",
         closed_bar +
             "equation = {k = 1e5, f = 1}; region = [{where = 'abs(x - 0.52) < 0.005', capacity = '1 + 100 * t'}];"
             "time.end = 2",
         std::log(3)},
        {"time, robin",
         short_bar +
             "equation = {k = '1 + t', exact = 'x^2 + 2 * t + t^2'}; time.end = 1;"
             "boundary = [{side = 'right', robin = {a = 1, b = 1, c = '3 + 2 * t + t^2'}}, {side = 'left', flux = 0}]",
         3},
        {"time, hole",
         "domain = {x = [0, 1], map = '0.0', cells = 4}; equation.f = 1; time.end = 2;"
         "boundary = [{flux = 0}, {where = 'x == 1', value = 0}]",
         2},
        {"k = 0, tiles that touch at a corner",
         "domain = {x = [0, 1], y = [0, 1], map = \".0\\n0.\", cells = 4}; boundary = [{flux = 0}];"
         "equation = {k = 0, b = [1, 0.3], f = 1}; time.end = 2",
         2},
        {"k of u, held region", closed_bar + "equation = {k = 'u', f = 1}; region = [{where = 'x >= 0.75', value = 1}]",
         1.25},
        {"k of u, a derivative that starts late",
         short_bar + "equation.k = '1 + u'; time = {end = 20, tolerance = 1e-2};"
                     "boundary = [{side = 'right', flux = '-1e6 * u'}, {side = 'left', derivative = '0.75 * (t > 1)'}]",
         1},
        {"k of u, anisotropy",
         small_square + "equation.k = [5, '1 + u'];"
                        "boundary = [{flux = 0}, {side = 'top', value = 0}, {side = 'bottom', derivative = 0.75}]",
         1},
        {"sphere, radiation",
         small_ball + "equation.f = 3000; boundary = [{radiation = {emissivity = 1, ambient = 0}}]", radiant_u + 500},
        {"sphere, conservative advection with k = 0",
         small_ball + "boundary = [{flux = 0}]; time = {end = 0.3, initial = 1};"
                      "equation = {k = 0, b = 'x', advection = 'conservative'}",
         std::exp(-0.9)},
        {"axis, point source in time",
         small_can + "equation.k = 1e5; boundary = [{flux = 0}];"
                     "source = [{at = [0, 0.4], rate = '2 * t'}]; time.end = 1",
         1 / pi},
        {"periodic, levels in three dimensions",
         "domain = {x = [0, 1], y = [0, 1], z = [0, 1], map = '01', cells = 2, periodic = ['x', 'y', 'z']};"
         "equation = {b = [1, 2, 3], advection = 'conservative', c = 'u', f = 4}; solver.initial = 1",
         2},
    });
}

TEST(Pairs, InflowThatReadsUGetsItsShareOfAFace) {
    const auto at_top = [](const std::string& body, const std::string& source, const std::string& condition) {
        return body + "equation = {k = 1e6, f = " + source + "}; solver.initial = 3;" +
               "boundary = [{flux = 0}, {side = 'top', " + condition + "}]";
    };
    const std::string stripe = "(abs(x - 0.3) < 0.005)";
    expect_known_values({
        {"flux", at_top(small_square, "4", "flux = '-100 * u^2 * " + stripe + "'"), 2},
        {"transfer", at_top(small_square, "4", "transfer = {h = '100 * u * " + stripe + "', ambient = 0}"), 2},
        {"radiation", at_top(small_square, "10", "radiation = {emissivity = '" + stripe + "', ambient = 0}"),
         radiant_u},
        {"spot on the axis", at_top(small_can, "0", "flux = '(1 + u) * 1e3 * exp(-1e3 * x^2) - 3 * u'"), 0.5, 1e-2},
        {"derivative",
         small_square + "equation.k = '(1 + u) * (1 + 100 * " + stripe +
             ")';"
             "boundary = [{flux = 0}, {side = 'top', value = 0}, {side = 'bottom', derivative = 0.75}]",
         1},
    });
}

TEST(Pairs, ThinLawIsFoundThoughItShowsOnlyAtALaterU) {
    const std::string heated = closed_bar + "time = {end = 2, tolerance = 1e-3}; equation.k = 1e4;";
    const std::string layer = "(abs(x - 0.52) < 0.002)";
    const std::string latent_heat = "(abs(u - 0.5) < 1e-3) * 500";
    expect_known_values({
        {"source", heated + "equation.f = '1 + 250 * (u > 1.5) * " + layer + "'", 2.5, 1e-2},
        {"latent heat in a region",
         heated + "equation.f = 1; region = [{where = '" + layer + "', capacity = '1 + 250 * " + latent_heat + "'}]",
         1},
        {"latent heat in a formula",
         heated + "equation.f = 1; equation.capacity = '1 + 250 * " + layer + " * " + latent_heat + "'", 1},
    });
}

TEST(Pairs, ThinBarrierConductsByAllTheUAcrossIt) {
    const auto through = [](const std::string& domain, const std::string& law) {
        const Report report =
            test::solve_stated(domain + "equation.k = 1e6; region = [{where = 'abs(x - 0.52) < 5e-4', k = '1e-3 * " +
                               law +
                               "'}]; boundary = [{flux = 0}, {name = 'out', side = 'left', value = 0},"
                               "{side = 'right', value = 1}]")
                .report();
        EXPECT_LE(report.newton_iterations, 6) << law;
        return report.outflow.at(0).value;
    };
    // The flow is the integral of the law from 0 to 1.
    for (const std::string& domain : {short_bar, small_square}) {
        EXPECT_NEAR(through(domain, "exp(5 * u)"), std::expm1(5) / 5, 0.01);
        EXPECT_NEAR(through(domain, "(1 + 30 * u^2 * (1 - u)^2)"), 2, 1e-3);
    }
}

TEST(Pairs, ThinLawThatHoldsUIsNamed) {
    const auto warnings = [](const std::string& problem) {
        return test::solve_stated("domain = {x = [0, 1], y = [0, 1], cells = 8};" + problem).report().warnings;
    };
    const auto in_spot = [](const std::string& law) {
        return "boundary = [{value = 1}]; region = [{where = 'hypot(x - 0.52, y - 0.55) < 0.002', " + law + "}]";
    };
    const auto on_strip = [](const std::string& law) {
        return "boundary = [{flux = 0}, {side = 'bottom', value = 1}, {side = 'top', " + law + "}]";
    };
    const std::string strip = "where = 'abs(x - 0.3) < 0.002', ";
    for (const std::string& problem :
         {in_spot("c = '1e7 * (1 + u)'"), in_spot("f = '-1e7 * u^3'"), on_strip(strip + "flux = '-1e4 * u^3'"),
          on_strip("flux = '-1e4 * u^3 * (abs(x - 0.3) < 0.002)'"),
          in_spot("c = '1e7 * (t < 0.5)'") + "; time = {end = 1, step = 0.25}",
          in_spot("c = '1e7 * u * (t < 0.5)'") + "; time = {end = 1, step = 0.25, initial = 1}"})
        EXPECT_THAT(warnings(problem), Contains(HasSubstr("so strong that its size matters"))) << problem;
    // The first guess would make these strong.
    for (const std::string& problem : {in_spot("f = '-100 * u^3'"), on_strip(strip + "flux = '-u^3'")})
        EXPECT_THAT(warnings(problem + "; solver.initial = 100"), testing::IsEmpty()) << problem;
}

TEST(Pairs, CapacityThatReadsUMayReadPositionOrTimeToo) {
    const std::string heated = closed_bar + "equation.k = 1e4; equation.f = 1;";
    expect_known_values({
        {"a melting point that varies",
         heated + "equation.capacity = '1 + 500 * (abs(u - 0.5 - 0.0173 * floor(8 * x)) < 1e-3)'; time = {end = 2, "
                  "step = 0.1}",
         1},
        {"time", heated + "equation.capacity = '(1 + u) * (1 + t)'; time.end = 1", std::sqrt(1 + 2 * std::log(2)) - 1,
         1e-4},
    });
}

TEST(Pairs, FormulaIsReadOnItsOwnSideOfASeam) {
    const std::string tube = "domain = {x = [0, 1], y = [0, 1], cells = 4, periodic = ['x']};";
    expect_known_values({
        {"region at the low end", small_ring + "region = [{where = 'x < 0.25', value = '2 + x'}]", 2},
        {"region at the high end", small_ring + "region = [{where = 'x > 0.75', value = '2 + x'}]", 3},
        {"value at the low end", tube + "boundary = [{flux = 0}, {where = 'x < 0.25', value = '2 + x'}]", 2},
        {"value at the high end", tube + "boundary = [{flux = 0}, {where = 'x > 0.75', value = '2 + x'}]", 3},
        {"initial value, whose mean stays", small_ring + "time = {end = 1, initial = 'exp(x)'}", e - 1, 2e-3},
    });
}

TEST(Pairs, ThatCannotBeSolvedAreNamed) {
    const auto warnings = [](const std::string& problem) { return test::try_stated(problem).report().warnings; };
    const std::string thermostat =
        short_bar + "equation.f = 'u < 1 ? 10 : 0'; boundary = [{transfer = {h = 1, ambient = 0}}];";
    EXPECT_THAT(warnings(thermostat), Contains(HasSubstr("jumps at u = 1,")));
    const Report stuck = test::try_stated(thermostat + "time.end = 2").report();
    EXPECT_EQ(stuck.reason, StopReason::step_too_small);
    EXPECT_THAT(stuck.warnings, Contains(HasSubstr("jumps at u = 1,")));

    const Report in_void =
        test::try_stated(closed_bar + "equation = {k = 0, capacity = 'x > 0.5', f = 1}; time.end = 1").report();
    EXPECT_EQ(in_void.reason, StopReason::blow_up);
    EXPECT_THAT(in_void.warnings, Contains(HasSubstr("both 0")));
    EXPECT_THAT([] { test::solve_stated(closed_bar + "equation = {capacity = 0, f = 1}; time.end = 1"); },
                testing::ThrowsMessage<InputError>(HasSubstr("the capacity is 0")));

    EXPECT_THAT(warnings(short_bar + "equation.f = -1000; boundary = [{radiation = {emissivity = 1, ambient = 200}}]"),
                Contains(HasSubstr("below 0 K")));
    EXPECT_THAT(
        [] {
            test::solve_stated(small_square +
                               "equation.k = '1 + u'; boundary = [{robin = {a = 'y > 0.5', b = 1, c = 1}}]");
        },
        testing::ThrowsMessage<InputError>(HasSubstr("a is 0 in places")));
    EXPECT_THAT(warnings(small_square + "equation.f = '(1 + u) * (sin(1e6 * x) > 0)'; boundary = [{value = 0}]"),
                Contains(HasSubstr("more jumps or peaks")));
}

TEST(Pairs, CapacityThatReadsUNeedsAValueOnlyInItsRegion) {
    ProblemFile file = test::stated(closed_bar + "equation = {k = 1e5, f = 1}; time.end = 1.25");
    const Coefficient partial = of_u([](const Position& point, double u) {
        if (point[0] > 0.5) throw InputError("no data");
        return 1 + u;
    });
    file.problem.regions.push_back({.where = [](double x) { return x < 0.5 ? 1.0 : 0.0; }, .capacity = partial});
    EXPECT_NEAR(Solver(file.tessellation, file.problem).solve().at(0.0), 1, 1e-3);
}

}  // namespace
}  // namespace lumr
