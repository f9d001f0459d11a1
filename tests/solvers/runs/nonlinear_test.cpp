// Steady nonlinear problems.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <lumr/solvers/adapt.hpp>
#include <lumr/tiles/varying.hpp>

#include "support/stated.hpp"

namespace lumr {
namespace {

using test::solve_stated;
using test::try_stated;
using testing::Contains;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string grounded_bar = "domain = {x = [0, 1], cells = 16}; boundary = [{value = 0}];";

TEST(Newton, ConvergesQuadraticallyWhereverUStands) {
    const std::string two_levels =
        "domain = {x = [0, 1], y = [0, 1], map = '01', cells = 4}; solver.tolerance = 1e-13;";
    for (const char* problem :
         {"boundary = [{value = 0}]; equation.f = '6 * exp(u)'", "boundary = [{value = 1}]; equation.c = '30 * u^2'",
          "boundary = [{value = 'x'}]; equation = {k = ['1 + 3 * u^2', 'exp(u)'], b = [3, 1], f = 5}",
          "boundary = [{value = 'x'}]; equation.k = 'x + y < 0.87 ? 1 + 3 * u^2 : 2'",
          "boundary = [{value = 1}, {side = 'top', flux = '-5 * u^3'}]",
          "boundary = [{value = 1}, {side = 'top', transfer = {h = '9 * u^2', ambient = 0}}]",
          "boundary = [{value = 900}, {side = 'top', radiation = {emissivity = 0.9, ambient = 300}}]"}) {
        const std::vector<double> residuals = solve_stated(two_levels + problem).report().newton_history;
        ASSERT_GE(residuals.size(), 4) << problem;
        // Each gain is the square of the last, give or take a constant, until rounding sets in.
        double best_order = 0;
        for (std::size_t k = 2; k < residuals.size() && residuals[k] > 1e-15; ++k) {
            if (residuals[k - 1] < 1e-2)
                best_order = std::max(best_order, std::log(residuals[k] / residuals[k - 1]) /
                                                      std::log(residuals[k - 1] / residuals[k - 2]));
        }
        EXPECT_GT(best_order, 1.75) << problem << testing::PrintToString(residuals);
        EXPECT_LE(residuals.size(), 12) << problem;
    }
}

TEST(Newton, IsOfSecondOrderInSpaceInEveryDimension) {
    // With k = exp(u), exp(u) is harmonic.
    for (const char* problem :
         {"domain.x = [0, 1]; equation.exact = 'log(1 + x)'",
          "domain = {x = [0, 1], y = [0, 1], map = '01'}; equation.exact = 'log(2 + exp(x) * sin(y))'",
          "domain = {x = [0, 1], y = [0, 1], z = [0, 1]}; equation.exact = 'log(2 + exp(x) * sin(y) + z)'"})
        EXPECT_NEAR(test::order_in_space(std::string("solver.tolerance = 1e-12; equation.k = 'exp(u)';") + problem, 6),
                    2, 0.25)
            << problem;
}

TEST(Newton, TakesTheSlopeOfACallableByDifferences) {
    const Problem problem{.equation = {.f = of_u([](double u) { return std::exp(u); })}, .boundary = {value(0.0)}};
    const Solution u = Solver(Tessellation::uniform({0, 1}, 1, 256), problem).solve();
    EXPECT_NEAR(u.at(0.5), 0.14053921440, 1e-6);  // 2 log cosh(a / 4), where a = sqrt(2) cosh(a / 4).
    EXPECT_LE(u.report().newton_iterations.value(), 4);
}

TEST(Newton, FindsTheSolutionThatItsFirstGuessIsNear) {
    const std::string bratu = grounded_bar + "equation.f = 'exp(u)';";
    EXPECT_NEAR(solve_stated(bratu).at(0.5), 0.1405, 1e-3);
    EXPECT_NEAR(solve_stated(bratu + "solver.initial = '4 * sin(pi * x)'").at(0.5), 4.0915, 0.03);
}

TEST(Newton, SearchesItsLineWhereWholeCorrectionsWouldDiverge) {
    const Solution u =
        solve_stated("domain = {x = [0, 1], cells = 4}; boundary = [{flux = 0}]; equation.f = 'atan(10 - u)'");
    EXPECT_NEAR(u.at(0.5), 10, 1e-9);
    EXPECT_THAT(u.report().notes, testing::IsEmpty());
}

TEST(Newton, TurnsToContinuationWhereItsMatrixIsSingular) {
    const Solution u = solve_stated(
        "domain = {x = [0, 1], cells = 4}; boundary = [{side = 'left', flux = 1000},"
        "{side = 'right', radiation = {emissivity = 1, ambient = 0}}]");
    EXPECT_NEAR(u.at(1), std::pow(1000 / 5.670374419e-8, 0.25), 1e-5);
    EXPECT_THAT(u.report().notes, Contains(HasSubstr("stalled")));
}

TEST(Newton, SaysSoWhereThereIsNoSolution) {
    // In one dimension, Bratu's problem has one up to a factor of 3.514.
    EXPECT_TRUE(try_stated(grounded_bar + "equation.f = '3.45 * exp(u)'").report().converged());
    EXPECT_EQ(try_stated(grounded_bar + "equation.f = '3.6 * exp(u)'").report().reason, StopReason::no_solution);
    const Report beyond_law = try_stated(grounded_bar + "equation = {k = '1 - u', f = 100}").report();
    EXPECT_EQ(beyond_law.reason, StopReason::no_solution);
    EXPECT_THAT(beyond_law.warnings, Contains(HasSubstr("k must not be negative")));
}

TEST(Newton, NamesAFirstGuessAtWhichALawHasNoValue) {
    EXPECT_THAT([] { solve_stated(grounded_bar + "equation.f = 'log(u)'"); },
                ThrowsMessage<InputError>(HasSubstr("solver.initial")));
}

TEST(Newton, WarnsOfRadiationInDegreesCelsius) {
    const auto warnings = [](const std::string& hot, const std::string& ambient) {
        return solve_stated("domain = {x = [0, 1], cells = 4}; boundary = [{value = " + hot +
                            "}, {side = 'right', radiation = {emissivity = 1, ambient = " + ambient + "}}]")
            .report()
            .warnings;
    };
    EXPECT_THAT(warnings("800", "20"), Contains(HasSubstr("Celsius")));
    EXPECT_THAT(warnings("1073", "293"), testing::IsEmpty());
    EXPECT_THAT(warnings("300", "3"), testing::IsEmpty());
}

TEST(Newton, ServesAdaptiveRefinement) {
    const ProblemFile file =
        test::stated("domain = {x = [0, 1], cells = 4}; equation = {k = 'exp(u)', exact = 'log(1 + 50 * x)'}");
    const Adaptation result = adapt(file.tessellation, file.problem, {.error = 1e-3});
    EXPECT_EQ(result.stop, AdaptStop::target);
    EXPECT_LT(result.solution.report().error_max.value(), 1e-3);
}

TEST(Newton, IsNotSmuggledIntoALinearSolver) {
    Solver solver(Tessellation::uniform({0, 1}, 1, 4), {.boundary = {value(0.0)}});
    EXPECT_THAT([&] { solver.set_source(of_u([](double u) { return u; })); },
                ThrowsMessage<InputError>(HasSubstr("new Solver")));
    EXPECT_THAT([&] { solver.set_source(in_time([](double t) { return t; })); },
                ThrowsMessage<InputError>(HasSubstr("steady")));
}

}  // namespace
}  // namespace lumr
