// Problems in time, against exact solutions and exact integrals.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <numbers>

#include <lumr/solvers/adapt.hpp>
#include <lumr/tiles/varying.hpp>

#include "support/random_problems.hpp"
#include "support/stated.hpp"

namespace lumr {
namespace {

using test::solve_stated;
using test::try_stated;
using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string insulated_bar = "domain = {x = [0, 1], cells = 4}; boundary = [{flux = 0}];";
const std::string suddenly_heated =
    "domain = {x = [0, 1], cells = 64}; boundary = [{flux = 0}, {side = 'left', value = 1}];";

Evolution evolution_of(const Solution& u) {
    return u.report().evolution.value();
}

TEST(TimeSteps, AreOfSecondOrder) {
    // The scheme is exact in space for these, so all error is that of the steps.
    for (const char* equation :
         {"{exact = '(1 + x) * sin(3 * t)', f = '3 * (1 + x) * cos(3 * t)'}",
          "{exact = '(1 + x) * exp(t)', capacity = '1 + t', k = '2 + sin(t)', f = '(1 + t) * u'}",
          "{exact = '(1 + x) * exp(t)', capacity = 'u', f = 'u^2'}"}) {
        const auto error = [&](const char* step) {
            return solve_stated(
                       std::string("domain = {x = [0, 1], cells = 4}; solver.tolerance = 1e-12; time.end = 1;") +
                           "equation = " + equation,
                       {{"time.step", step}})
                .report()
                .error_max.value();
        };
        EXPECT_NEAR(std::log2(error("0.025") / error("0.0125")), 2, 0.15) << equation;
    }
}

TEST(TimeSteps, AreOfSecondOrderInSpaceInEveryDimension) {
    const std::string linear_in_time = "time = {end = 0.2, step = 0.1}; equation.exact = 't * g';";
    for (const char* problem :
         {"domain.x = [0, 1]; definitions.g = 'exp(x)'; equation.f = '(1 - t) * g'",
          "domain = {x = [0, 1], y = [0, 1], map = '01'}; definitions.g = 'exp(x + y)'; equation.f = '(1 - 2 * t) * g'",
          "domain = {x = [0, 1], y = [0, 1], z = [0, 1]}; definitions.g = 'exp(x + y + z)'; equation.f = '(1 - 3 * t) "
          "* g'"})
        EXPECT_NEAR(test::order_in_space(linear_in_time + problem, 6), 2, 0.25) << problem;
}

TEST(TimeSteps, ErrInProportionToTheTolerance) {
    for (const char* tolerance : {"1e-2", "1e-4", "1e-6"}) {
        const Solution u = solve_stated(insulated_bar + "equation = {f = 'cos(t)', exact = 'sin(t)'}; time.end = 5",
                                        {{"time.tolerance", tolerance}});
        const double error_over_range = u.report().error_max.value() / 2;
        EXPECT_LT(error_over_range, 3 * std::stod(tolerance));
        EXPECT_GT(error_over_range, std::stod(tolerance) / 100);
    }
}

TEST(TimeSteps, ASuddenValueDoesNotRingEvenInLongSteps) {
    const Solution u =
        solve_stated(suddenly_heated + "time = {end = 0.1, step = 0.02, outputs = 5}; output.probes = [[0.02]]");
    for (const Output& output : evolution_of(u).times) {
        EXPECT_NEAR(output.probes.at(0), std::erfc(0.01 / std::sqrt(output.t)), 0.01);
        EXPECT_LE(output.max, 1 + 1e-8);
    }
}

TEST(TimeSteps, LandOnTheOutputsAndTellOfEach) {
    ProblemFile file =
        test::stated(insulated_bar + "equation.f = 2; time = {start = -1, end = 1, outputs = [-1, 0.1, 0.100001]}");
    std::vector<double> told;
    file.options.on_output = [&](double t, const GridFunction& u) {
        told.push_back(t);
        EXPECT_NEAR(u.at(0.3), 2 * (t + 1), 1e-9);
    };
    const Evolution evolution = evolution_of(Solver(file.tessellation, file.problem, file.options).solve());
    EXPECT_EQ(told, (std::vector<double>{-1, 0.1, 0.100001, 1}));
    ASSERT_EQ(evolution.times.size(), 4);
    EXPECT_NEAR(evolution.times[1].integral, 2.2, 1e-9);
    EXPECT_EQ(evolution.t, 1);
}

TEST(TimeSteps, MissNoPulseHoweverShort) {
    for (const char* source :
         {"t > 5.3 && t < 5.3001 ? 1e4 : 0", "bell", "1e3 * max(0, 1 - 1e3 * abs(t - 7))", "1e6 * exp(-1e6 * t)",
          "x < 0.5 ? 1e-2 : bell", "1e-4 * t + bell / 2", "mod(t, 10) < 0.01 ? 10 : 0"}) {
        const Solution u = solve_stated(insulated_bar +
                                        "definitions.bell = 'exp(-((t - 5.3) / 1e-3)^2) / 1e-3 / sqrt(pi)';"
                                        "time = {end = 100, tolerance = 1e-3}; equation.f = '" +
                                        source + "'");
        EXPECT_NEAR(u.report().integral, 1, 5e-3) << source;
        EXPECT_LT(evolution_of(u).steps, 400) << source;
    }
}

TEST(TimeSteps, MissNoPulseInAConditionOrInACallable) {
    const Tessellation bar = Tessellation::uniform({0, 1}, 1, 4);
    const Coefficient pulse = in_time([](double t) { return std::abs(t - 3) < 0.01 ? 50 : 0; });
    const Problem problem{.boundary = {flux(0.0), flux(pulse).on(Side::left)},
                          .time = Time{.end = 10, .tolerance = 1e-3}};
    EXPECT_NEAR(Solver(bar, problem, {.feature_samples = 16000}).solve().report().integral, 1, 5e-3);
}

TEST(TimeSteps, OfFixedLengthEndAtJumpsAndWarnOfWhatTheyMiss) {
    const std::string fixed = insulated_bar + "time = {end = 10, step = 1};";
    EXPECT_NEAR(solve_stated(fixed + "equation.f = 't > 2.3 && t < 2.4'").report().integral, 0.1, 1e-12);
    EXPECT_THAT(solve_stated(fixed + "equation.f = 'exp(-1e4 * (t - 2.3)^2)'").report().warnings,
                Contains(HasSubstr("faster than the fixed step")));
    EXPECT_THAT(solve_stated(fixed + "equation.f = 'cos(2.5 * t)'").report().warnings,
                Contains(HasSubstr("errs by about")));
}

TEST(TimeSteps, OfFixedLengthWarnOfAPulseInTheFirstOrAfterAJump) {
    const auto warnings = [](const std::string& f) {
        return solve_stated(insulated_bar + "time = {end = 4, step = 1}; equation.f = '" + f + "'").report().warnings;
    };
    const auto missed = Contains(HasSubstr("faster than the fixed step"));
    for (const char* f : {"exp(-1e4 * (t - 0.35)^2)", "exp(-100 * t)", "(t > 2) * exp(-1e4 * (t - 2.35)^2)"})
        EXPECT_THAT(warnings(f), missed) << f;
    for (const char* f : {"t", "sqrt(t)", "1 - exp(-100 * t)", "exp(-t)", "sin(t) / t", "t > 2", "0.3 - t"})
        EXPECT_THAT(warnings(f), testing::Not(missed)) << f;
}

TEST(TimeSteps, FindAJumpAtZeroOrVeryEarlyInAStep) {
    const auto integral = [](const char* problem) { return solve_stated(insulated_bar + problem).report().integral; };
    EXPECT_NEAR(integral("equation.f = 't < 0'; time = {start = -1, end = 2.3, step = 0.7}"), 1, 1e-12);
    EXPECT_NEAR(integral("equation.f = 't < 0'; time = {start = -1, end = 1, step = 0.5}"), 1, 1e-12);
    EXPECT_NEAR(integral("equation.f = '1e7 * (t < 1e-7)'; time = {end = 3, step = 1}"), 1, 1e-12);
}

TEST(TimeSteps, OfOneLengthShareASetUp) {
    const Evolution evolution =
        evolution_of(solve_stated(suddenly_heated + "time = {end = 0.3, step = 0.01, outputs = 3}"));
    EXPECT_EQ(evolution.steps, 30);
    EXPECT_EQ(evolution.set_ups, 2) << "one for the first step, and one for the rest";
}

TEST(TimeSteps, ConserveToRoundingOnRandomLevelMaps) {
    EXPECT_TRUE(rc::check([](unsigned seed) {
        const int dimension = seed % 7 == 0 ? 3 : seed % 7 == 1 ? 1 : 2;
        Tessellation grid = test::random_tessellation_in(dimension, seed, 1, dimension == 3 ? 2 : 3);
        if (seed % 3 == 0) grid = grid.periodic_along(dimension - 1);
        if (seed % 3 == 1 && dimension < 3) grid = grid.with_geometry(Geometry::axisymmetric);
        const Coefficient wind = in_time([](const Position& p, double t) { return std::sin(3 * p[0] + p[1] + t); });
        const Coefficient k = seed % 2 == 0 ? Coefficient(0.0) : of_u([](double u) { return 0.1 + u * u; });
        const Problem problem{
            .equation = {.k = k,
                         .b = {wind, dimension > 1 ? 0.3 : 0.0},
                         .f = 1.0,
                         .advection = Advection::conservative},
            .boundary = {flux(0.0)},
            .time = Time{.end = 0.1, .initial = [](double x) { return x; }, .step = 0.05, .outputs = {0}}};
        // A loose solve must not loosen the balance.
        const Evolution run = evolution_of(Solver(grid, problem, {.tolerance = 1e-6, .feature_samples = 0}).solve());
        const double gained = run.times.back().integral - run.times.front().integral;
        RC_ASSERT(std::abs(gained - (run.totals.sources - run.totals.outflow)) < 1e-11 * run.times.back().integral);
        RC_ASSERT(std::abs(gained - run.totals.stored) < 1e-11 * run.times.back().integral);
    }));
}

TEST(TimeSteps, CountWhatASuddenValueBringsIn) {
    const Solution u = solve_stated(suddenly_heated + "time = {end = 0.02, tolerance = 1e-3}");
    EXPECT_NEAR(-evolution_of(u).totals.outflow, u.report().integral, 1e-14);
    EXPECT_NEAR(u.report().integral, 2 * std::sqrt(0.02 / std::numbers::pi), 5e-4);
    EXPECT_NEAR(u.report().balance.value().stored, 1 / std::sqrt(0.02 * std::numbers::pi), 0.02);
}

TEST(TimeSteps, SkipNoLatentHeat) {
    // Heated by 3 in all, of which melting takes 2, within a range of u that any step would leap.
    const Solution u = solve_stated(insulated_bar +
                                    "equation = {f = 1, capacity = '1 + (abs(u - 0.5) < 1e-4 ? 1e4 : 0)'};"
                                    "time = {end = 3, step = 0.75}");
    EXPECT_NEAR(u.at(0.5), 1, 1e-7);
}

TEST(TimeSteps, FollowAFrontWhereKVanishes) {
    // Barenblatt's solution of the porous medium equation.
    const Solution u = solve_stated(
        "domain = {x = [0, 3], cells = 48}; boundary = [{flux = 0}]; time = {start = 1, end = 2, tolerance = 1e-3};"
        "equation = {k = '2 * u', exact = 'max(0, t^(-1/3) * (0.2 - x^2 / (12 * t^(2/3))))'}");
    EXPECT_LT(u.report().error_max.value(), 2e-3);
}

TEST(TimeSteps, NameABlowUpAndKeepTheOutputsBeforeIt) {
    const Solution u =
        try_stated(insulated_bar + "equation.f = 'u^2'; time = {end = 2, initial = 1, outputs = 5, tolerance = 1e-2}");
    EXPECT_EQ(u.report().reason, StopReason::blow_up);
    EXPECT_NEAR(evolution_of(u).t, 1, 0.03);
    ASSERT_EQ(evolution_of(u).times.size(), 2);
    EXPECT_NEAR(evolution_of(u).times[0].max, 1 / 0.6, 0.02);
}

TEST(TimeSteps, NameDataThatCeaseToHaveAValue) {
    const Solution u = try_stated(insulated_bar + "equation.f = 'sqrt(1 - t)'; time = {end = 2, tolerance = 1e-2}");
    EXPECT_EQ(u.report().reason, StopReason::step_too_small);
    EXPECT_NEAR(evolution_of(u).t, 1, 1e-6);
    EXPECT_THAT(u.report().warnings, Contains(HasSubstr("sqrt(1 - t)")));
}

TEST(TimeSteps, StopWhenAskedToOrWhenTheyRunOutAndCanBeTakenAgain) {
    ProblemFile file = test::stated(insulated_bar + "equation.f = 1; time = {end = 1, step = 0.125, outputs = 4}");
    bool is_patient = false;
    file.options.on_step = [&](double t) { return is_patient || t < 0.6; };
    Solver solver(file.tessellation, file.problem, file.options);
    const Solution stopped = solver.try_solve();
    EXPECT_EQ(stopped.report().reason, StopReason::interrupted);
    EXPECT_EQ(evolution_of(stopped).times.size(), 2);
    EXPECT_NEAR(stopped.at(0.5), 0.625, 1e-9);
    is_patient = true;
    solver.set_source(2.0);
    EXPECT_NEAR(solver.solve().at(0.5), 2, 1e-9);
    EXPECT_THAT([&] { solve_stated(suddenly_heated + "time = {end = 1, max_steps = 3}"); },
                ThrowsMessage<ConvergenceError>(HasSubstr("max-steps")));
}

TEST(TimeSteps, GiveOneAnswerByEveryMethodAndOnAnyThreads) {
    const std::string plate =
        "domain = {x = [0, 1], y = [0, 1], map = '01', cells = 6}; boundary = [{value = 't'}];"
        "time = {end = 0.1, step = 0.05}";
    const double expected = solve_stated(plate, {{"solver.threads", "1"}}).at(0.4, 0.3);
    EXPECT_EQ(solve_stated(plate, {{"solver.threads", "3"}}).at(0.4, 0.3), expected);
    for (const char* method : {"direct", "ilu", "schwarz", "asc", "hybrid"})
        EXPECT_NEAR(solve_stated(plate, {{"solver.method", method}}).at(0.4, 0.3), expected, 1e-7) << method;
}

TEST(TimeSteps, RefuseByNameWhatTheyCannotDo) {
    const Tessellation plate = Tessellation::uniform({0, 1}, {0, 1}, 2, 2);
    const auto refuses = [&](const Time& time, const Options& options, const char* cause) {
        const Problem problem{.equation = {.b = {1.0, 0.0}}, .boundary = {value(0.0)}, .time = time};
        EXPECT_THAT([&] { Solver(plate, problem, options); }, ThrowsMessage<InputError>(HasSubstr(cause)));
    };
    refuses({.end = 0}, {}, "time.end");
    refuses({.step = 0}, {}, "time.step");
    refuses({.start = 1e9, .end = 1e9 + 1, .step = 1e-6}, {}, "rounding");
    refuses({.tolerance = 0}, {}, "time.tolerance");
    refuses({.outputs = {0.5, 0.2}}, {}, "ascend");
    refuses({.outputs = {2}}, {}, "time.outputs");
    refuses({.probes = {{2, 0, 0}}}, {}, "outside");
    refuses({}, {.initial = 1.0}, "time.initial");
    refuses({}, {.method = Method::gropp_keyes}, "[time]");
    refuses({}, {.method = Method::balancing}, "symmetric");
    EXPECT_THAT([&] { return adapt(plate, {.boundary = {value(0.0)}, .time = Time{}}, {.error = 1e-3}); },
                ThrowsMessage<InputError>(HasSubstr("--adapt")));
}

}  // namespace
}  // namespace lumr
