// What is smaller than a cell, in problem files. Unless a test says otherwise, the grid has 16 cells each way.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <lumr/io/problem_file.hpp>

#include "support/random_problems.hpp"
#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr auto drained = "boundary = [{name = 'out', value = 0}]\n";
constexpr auto from_left_to_right =
    "boundary = [{flux = 0}, {name = 'out', side = '+x', value = 0}, {side = '-x', value = 1}]\n";

class SmallFeature : public testing::Test {
protected:
    Solution solved(const std::string& text, int dimension = 2, int cells = 16, Method method = Method::automatic) {
        const auto domain =
            fmt::format("domain = {{x = [0, 1], {}{}cells = {}}}\n", dimension > 1 ? "y = [0, 1], " : "",
                        dimension > 2 ? "z = [0, 1], " : "", cells);
        const ProblemFile file = parse_problem((text.starts_with("domain") ? "" : domain) + text, folder / "p.toml");
        return Solver(file.tessellation, file.problem, {.method = method, .tolerance = 1e-11}).solve();
    }

    /// Of a problem that must get no warning.
    double outflow(const std::string& text, int dimension = 2, int cells = 16) {
        const Report report = solved(text, dimension, cells).report();
        EXPECT_THAT(report.warnings, IsEmpty()) << text;
        const auto named = std::ranges::find(report.outflow, "out", &Outflow::name);
        return report.outflow.at(named - report.outflow.begin()).value;
    }

    void expect_warning(const std::string& text, const std::string& source, const std::string& trouble,
                        Method method = Method::automatic) {
        const Report report = solved(text, 2, 16, method).report();
        EXPECT_THAT(report.warnings, Contains(AllOf(HasSubstr(source), HasSubstr("near ("), HasSubstr(trouble))))
            << text;
        EXPECT_FALSE(report.unresolved.empty()) << text;
    }

    test::ScratchFolder folder;
};

TEST_F(SmallFeature, AWellOfAnySizePumpsItsRate) {
    for (const double radius : {1e-7, 0.003, 0.04, 0.3}) {
        const auto well =
            fmt::format("region = [{{where = 'hypot(x - 0.51, y - 0.477) < {0}', f = '1 / (pi * {0}^2)'}}]\n", radius);
        EXPECT_NEAR(outflow(well + drained), 1, 0.005) << radius;
    }
    EXPECT_NEAR(
        outflow(
            std::string("equation.f = '(x - 0.3)^2 + (y - 0.4)^2 + (z - 0.6)^2 < 1e-6 ? 0.75e9 / pi : 0'\n") + drained,
            3, 4),
        1, 0.005);
}

TEST_F(SmallFeature, ASourceIsFoundHoweverThinAndOblique) {
    for (const std::string f :
         {"abs(x - y) < 5e-9 ? 1e8 : 0", "abs(hypot(x - 0.5, y - 0.5) - 0.3) < 5e-6 ? 1e5 / (0.6 * pi) : 0",
          "abs(y - 0.5 - 1e-4 * (x - 0.5)) < 1e-3 ? 500 : 0", "x + y < 0.25 ? 32 : 0"})
        EXPECT_NEAR(outflow("equation.f = '" + f + "'\n" + drained, 2, 8), 1, 0.005) << f;
}

TEST_F(SmallFeature, ANarrowPeakIsIntegratedWhereverItLies) {
    for (const auto& [width, at] : {std::pair(0.004, 0.5), {0.004, 0.53125}, {1e-5, 0.41}, {0.03, 0.52}}) {
        const auto peak = fmt::format(
            "equation.f = 'exp(-((x - {1})^2 + (y - {1})^2) / (2 * {0}^2)) / (2 * pi * {0}^2)'\n", width, at);
        EXPECT_NEAR(outflow(peak + drained), 1, 0.005) << width << " at " << at;
    }
    const double resistance = (std::atan(480.0) + std::atan(520.0)) * 1000;
    EXPECT_NEAR(outflow(std::string("equation.k = '1e-6 + (x - 0.52)^2'\n") + from_left_to_right) * resistance, 1,
                0.005);
}

TEST_F(SmallFeature, LayersAreInSeriesAlongTheFlowAndInParallelAcrossIt) {
    EXPECT_TRUE(rc::check([&](unsigned seed) {
        const std::vector<double> random = test::random_vector(3, seed, 0, 1);
        const double from = 0.9 * random[0];
        const double thickness = std::pow(10, -1 - 5 * random[1]);
        const double k = std::pow(10, 12 * random[2] - 6);
        const int dimension = 1 + static_cast<int>(seed % 3);
        const int axis = static_cast<int>(seed / 3 % dimension);
        const auto layer = fmt::format("region = [{{where = '{0} > {1} && {0} < {2}', k = {3}}}]\n", "xyz"[axis], from,
                                       from + thickness, k);
        const double expected = axis == 0 ? 1 / (1 - thickness + thickness / k) : 1 - thickness + thickness * k;
        RC_ASSERT(std::abs(outflow(layer + from_left_to_right, dimension, 5) / expected - 1) < 1e-6);
    }));
}

TEST_F(SmallFeature, AnObliqueBarrierIsTight) {
    const auto barrier = [&](const std::string& where) {
        return outflow("region = [{where = '" + where + "', k = 1e-7}]\n" + from_left_to_right, 2, 8);
    };
    EXPECT_NEAR(barrier("abs(x - 0.3 - 0.4 * y) < 1e-4"), (1 + 0.4 * 0.4) * 1e-7 / 2e-4, 3e-5);
    EXPECT_NEAR(barrier("abs(x - 0.25 - 0.5 * y) < 1e-4"), (1 + 0.5 * 0.5) * 1e-7 / 2e-4, 3e-5);
}

/// Rayleigh's formula for a square array of cylinders.
TEST_F(SmallFeature, ARoundInclusionConductsAsRayleighFound) {
    for (const double k : {1e-4, 0.1, 10.0, 1e4}) {
        const double contrast = (k - 1) / (k + 1);
        const double area = M_PI * 0.3 * 0.3;
        const double expected =
            1 + 2 * contrast * area / (1 - contrast * area - 0.305827 * contrast * contrast * std::pow(area, 4));
        const auto disc = fmt::format("region = [{{where = 'hypot(x - 0.5, y - 0.5) < 0.3', k = {}}}]\n", k);
        EXPECT_NEAR(outflow(disc + from_left_to_right) / expected, 1, 0.015) << k;  // A staircase is 3 to 11 % off.
    }
}

TEST_F(SmallFeature, TheHeatOfAConductorMakesNoHotSpotInTheAirBesideIt) {
    const Solution u =
        solved("region = [{where = 'y < 0.48', k = 1e4, f = 2e4}]\nboundary = [{flux = 0}, {side = '-y', value = 0}]");
    EXPECT_NEAR(u.report().max, 0.48 * 0.48, 1e-8);
}

TEST_F(SmallFeature, DataFinerThanTheGridAreAllCounted) {
    std::string row;
    double resistance = 0;
    for (const double digits : test::random_vector(100, 1, -3, 1)) {
        row += fmt::format("{} ", std::pow(10, digits));
        resistance += 0.01 / std::pow(10, digits);
    }
    folder.write("k.txt", row + '\n' + row);
    for (const int cells : {7, 130})
        EXPECT_NEAR(outflow(std::string("fields.K.file = 'k.txt'\nequation.k = 'K'\n") + from_left_to_right, 2, cells) *
                        resistance,
                    1, 1e-8)
            << cells;
}

TEST_F(SmallFeature, ABoundaryEntryGetsItsOwnArea) {
    const auto heater = [](const std::string& entry) {
        return "boundary = [{name = 'out', value = 0}, {side = '+y', flux = 0}, {side = '+y', " + entry + "}]";
    };
    EXPECT_NEAR(outflow(heater("where = 'x > 0.46 && x < 0.48', flux = 50")), 1, 1e-9);
    EXPECT_NEAR(outflow(heater("where = 'abs(x - 0.51) < 1e-4', flux = 5000")), 1, 1e-9);
    EXPECT_NEAR(outflow(heater("flux = 'abs(x - 0.51) < 1e-4 ? 5000 : 0'")), 1, 1e-9);
    EXPECT_NEAR(outflow(heater("where = 'hypot(x - 0.48, z - 0.3) < 0.01', flux = '1e4 / pi'"), 3, 4), 1, 0.005);
    EXPECT_NEAR(outflow("region = [{where = 'abs(x - 0.51) < 1e-3', k = 501}]\n" + heater("derivative = 1")), 2, 1e-9);
}

TEST_F(SmallFeature, ATinySinkOrFinAnchorsAnInsulatedBody) {
    const Solution sink = solved(
        "equation = {k = 1e6, f = 1}\nregion = [{where = 'hypot(x - 0.21, y - 0.3) < 1e-3', c = '1e6 / pi'}]\nboundary "
        "= [{flux = 0}]");
    EXPECT_NEAR(sink.at(0.5, 0.5), 1, 0.005);
    const Solution fin = solved(
        "equation = {k = 1e6, f = 1}\nboundary = [{flux = 0}, {side = '+y', where = 'abs(x - 0.51) < 1e-3', transfer = "
        "{h = 250, ambient = 1}}]");
    EXPECT_NEAR(fin.at(0.5, 0.5), 3, 1e-4);
}

TEST_F(SmallFeature, AFluxBesideAValueGetsItsOwnAreaInEitherOrder) {
    EXPECT_NEAR(outflow("boundary = [{flux = 0}, {name = 'out', side = '+y', flux = 1}, "
                        "{side = '+y', where = 'x > 0.3 && x < 0.52', value = 0}]"),
                -0.78, 1e-9);
    EXPECT_NEAR(
        outflow("boundary = [{value = 0}, {name = 'out', side = '+y', where = 'x > 0.3 && x < 0.52', flux = 1}]"),
        -0.22, 1e-9);
}

TEST_F(SmallFeature, APenaltyOfAnyShapeHoldsItsValueAndNoMore) {
    for (const std::string where :
         {"hypot(x - 0.5, y - 0.47) < 0.21", "abs(y - 0.3 - 0.4 * x) < 1e-3", "x + y < 0.77"}) {
        const std::string other = "{where = 'hypot(x - 0.8, y - 0.8) < 0.11', f = 0.1}";
        const Report report =
            solved(fmt::format("region = [{{where = '{}', c = 1e12, f = 3e12}}, {}]\n{}", where, other, drained))
                .report();
        EXPECT_NEAR(report.max, 3, 1e-4) << where;
    }
    const std::string patch =
        "boundary = [{value = 0}, {side = '+y', flux = 0}, {side = '+y', where = 'x > 0.3 && x < 0.7', ";
    EXPECT_NEAR(solved(patch + "transfer = {h = 1e9, ambient = 1}}]").at(0.5, 0.5),
                solved(patch + "value = 1}]").at(0.5, 0.5), 1e-6);
}

TEST_F(SmallFeature, APointSourceHasGreensFunctionAndBalancesAWell) {
    EXPECT_NEAR(solved(std::string("source = [{at = [0.5, 0.5], rate = 2}]\n") + drained, 2, 64).at(0.25, 0.5),
                2 * 0.12164, 2e-4);
    EXPECT_NEAR(solved(std::string("source = [{at = 0.3, rate = 2}]\n") + drained, 1, 4).at(0.5), 0.3, 1e-10);
    EXPECT_NEAR(
        outflow(std::string("source = [{at = [0.3, 0.5, 1], rate = 2}, {at = [0.5, 0.5, 0.5], rate = 3}]\n") + drained,
                3, 4),
        5, 1e-9);
    const std::string well =
        "region = [{where = 'hypot(x - 0.21, y - 0.3) < 1e-3', f = '1e6 / pi'}]\nboundary = [{flux = 0}]\n";
    EXPECT_NO_THROW(solved(well + "source = [{at = [0.8, 0.8], rate = -1}]"));
    EXPECT_THROW(solved(well + "source = [{at = [0.8, 0.8], rate = -0.9}]"), InputError);
    EXPECT_THROW(solved(std::string("source = [{at = [1.1, 0.5], rate = 1}]\n") + drained), InputError);
    EXPECT_THROW(solved(std::string("source = [{at = [0.5, 0.5], rate = 1}]\n") + drained, 2, 16, Method::gropp_keyes),
                 InputError);
}

TEST_F(SmallFeature, TheFlowCarriesASmallSourceDownstream) {
    const Report report = solved(
                              "equation = {b = [1e3, 0], f = 'abs(x - 0.52) < 1e-3 && abs(y - 0.4) < 0.1 ? 2500 : 0'}\n"
                              "boundary = [{flux = 0}, {side = '-x', value = 0}]")
                              .report();
    EXPECT_NEAR(report.balance.value().absorbed, 1, 1e-8);
    EXPECT_GE(report.min, -1e-12);
}

TEST_F(SmallFeature, EveryMethodAndEveryTilingSolvesTheSameEquations) {
    const std::string rest =
        "equation.b = [3, 'y > 0.33 ? 5 : 0']\nsource = [{at = [0.5, 0.25], rate = 1}]\n"
        "region = [{where = 'hypot(x - 0.5, y - 0.55) < 0.2', k = 30, c = 9, f = 4}]\n"
        "boundary = [{value = 0}, {side = '+y', flux = 0}, {side = '+y', where = 'x < 0.3', transfer = {h = 2, ambient "
        "= 1}}]";
    const double expected = solved(rest).at(0.375, 0.75);
    const std::string tiled = "domain = {x = [0, 1], y = [0, 1], tiles = 4, cells = 4}\n";
    for (const Method method : {Method::skeleton, Method::multilevel, Method::ilu})
        EXPECT_NEAR(solved(tiled + rest, 2, 4, method).at(0.375, 0.75), expected, 1e-9) << name_of(method);
}

TEST_F(SmallFeature, ASmoothProblemIsTakenAtTheCentres) {
    const Solution u = solved(std::string("equation = {k = 'x', f = 'sin(9 * x) * exp(y)'}\n") + drained, 2, 4);
    const Problem problem{.equation = {.k = [](double x) { return x; },
                                       .f = [](double x, double y) { return std::sin(9 * x) * std::exp(y); }},
                          .boundary = {value(0.0)}};
    EXPECT_LT(test::max_difference(u, Solver(u.tessellation(), problem, {.feature_samples = 0}).solve()), 1e-12);
    EXPECT_THAT(u.report().warnings, IsEmpty());
}

TEST_F(SmallFeature, WhatCannotGetItsShareIsNamedWithItsPlace) {
    const std::string across = from_left_to_right;
    expect_warning("region = [{where = 'abs(y - 0.3 - 0.4 * x) < 1e-3', k = 1e4}]\n" + across, "region.1.where",
                   "conduct too little");
    expect_warning("region = [{where = 'hypot(x - 0.52, y - 0.52) < 0.003', value = 1}]\n" + across, "region.1.where",
                   "thinner than a cell");
    expect_warning("boundary = [{value = 0}, {side = '+x', where = 'abs(y - 0.51) < 0.003', value = 1}]", "p.toml:2",
                   "narrower than a cell");
    expect_warning("region = [{where = 'hypot(x - 0.52, y - 0.52) < 0.003', c = 1e9}]\n" + across, "region.1.where",
                   "takes away too much");
    expect_warning("equation.f = 'sin(1e7 * x * y) > 0'\n" + across, "equation.f", "more jumps or peaks");
    expect_warning("equation.k = 'abs(x - 0.51) < 1e-3 ? 0 : 1'\n" + across, "equation.k", "must be positive");
    expect_warning(
        "domain = {x = [0, 1], y = [0, 1], cells = 8, map = \"1\\n0\"}\nregion = [{where = 'abs(x - 0.3) < 1e-4', k = "
        "1e-7}]\n" +
            across,
        "region.1.where", "leaks");
    expect_warning("region = [{where = 'abs(x - 0.51) < 1e-3', k = 1e-4}]\n" + across, "region.1.where", "phantom",
                   Method::gropp_keyes);
}

TEST_F(SmallFeature, RefiningAndHolesSeeItToo) {
    const std::string domain = "domain = {x = [0, 1], y = [0, 1], tiles = [3, 1]}\n";
    EXPECT_THAT(parse_problem(domain + "refine = [{where = 'hypot(x - 0.51, y - 0.3) < 1e-9', level = 2}]", "p")
                    .tessellation.levels(),
                ElementsAre(0, 2, 0));
    EXPECT_THAT(parse_problem(domain + "hole = [{where = 'abs(x - 0.41) < 1e-9'}]", "p").warnings,
                ElementsAre(HasSubstr("cuts through")));
}

}  // namespace
}  // namespace lumr
