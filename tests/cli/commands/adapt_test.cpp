#include <fmt/format.h>
#include <algorithm>

#include <lumr/io/result_file.hpp>

#include "support/program.hpp"

namespace lumr {
namespace {

/// A peak of width 0.02 in the unit square. [equation] comes last, so that a test can add to it.
constexpr auto peak = R"toml([definitions]
s = "1000 * ((x - 0.5)^2 + (y - 0.5)^2)"
[domain]
x = [0, 1]
y = [0, 1]
tiles = 16
cells = 4
[[boundary]]
value = 0
[equation]
f = "4000 * (1 - s) * exp(-s)"
)toml";

class Adapt : public Program {
protected:
    void SetUp() override {
        Program::SetUp();
        folder.write("peak.toml", std::string(peak) + "exact = \"exp(-s)\"\n");
    }

    json expect_trustworthy(const std::string& arguments, double target) {
        SCOPED_TRACE(arguments);
        json result = report(fmt::format("solve {} --adapt {}", arguments, target));
        const double estimate = result["adapt"]["estimate"];
        const double error = result["error_max"];
        EXPECT_GT(result["adapt"]["steps"].size(), 1U);
        EXPECT_LE(estimate, target);
        EXPECT_LE(error, estimate);
        EXPECT_GE(error, estimate / 3);
        return result;
    }

    json expect_stop(const std::string& arguments, const std::string& stop) {
        const Outcome outcome = run("solve peak.toml --adapt 1e-6 --json " + arguments);
        json result = json::parse(outcome.out);
        EXPECT_EQ(outcome.status, 1);
        EXPECT_TRUE(contains(outcome.err, stop));
        EXPECT_EQ(result["adapt"]["stop"], stop);
        EXPECT_EQ(result["converged"], false);
        return result;
    }
};

TEST_F(Adapt, ResolvesAPeakWithASixthOfTheUniformUnknowns) {
    EXPECT_LT(expect_trustworthy("peak.toml", 1e-3).at("unknowns").get<double>(), 45'000);
}

TEST_F(Adapt, TheEstimateBoundsTheErrorCloselyWithEitherScheme) {
    for (const std::string scheme : {"", " --method gropp-keyes"}) {
        // Marking that chased the ripples at changes of level would need far more.
        EXPECT_LT(expect_trustworthy("gk5 --cells 4" + scheme, 2e-4).at("unknowns").get<double>(), 40'000);
        expect_trustworthy("gk7 --cells 4" + scheme, 1e-4);
        expect_trustworthy("gk8 --cells 4" + scheme, 1e-2);
    }
}

TEST_F(Adapt, CellsThatCannotBeHalvedGetAnEstimateToo) {
    expect_trustworthy("gk8 --cells 2", 5e-3);
    expect_trustworthy("gk8 --cells 5", 5e-3);
}

TEST_F(Adapt, AWrongExactSolutionChangesNoStep) {
    EXPECT_EQ(report("solve peak.toml --adapt 1e-2")["adapt"],
              report("solve peak.toml --adapt 1e-2 --set equation.exact=x")["adapt"]);
}

TEST_F(Adapt, AnExactSchemeNeedsNoStep) {
    EXPECT_EQ(report("solve bowl.toml --adapt 1e-6")["adapt"]["steps"].size(), 1U);
}

TEST_F(Adapt, ThePrintedMapGivesTheSameSolution) {
    const std::string out = run("solve peak.toml --adapt 1e-2").out;
    std::string text = peak;
    const std::string grid = "x = [0, 1]\ny = [0, 1]\ntiles = 16\ncells = 4\n";
    text.replace(text.find(grid), grid.size(), out.substr(out.find("# The final map")));
    folder.write("again.toml", text);
    const json adapted = report("solve peak.toml --set solver.adapt=1e-2");
    const json again = report("solve again.toml");
    EXPECT_EQ(again["unknowns"], adapted["unknowns"]);
    EXPECT_EQ(again["max"], adapted["max"]);
}

TEST_F(Adapt, ThePrintedLinesKeepAllTheirDigits) {
    const std::string rest = "[equation]\nexact = 'hypot(hypot(x - 1 / 3, y), z - 0.7)^-0.5'\n";
    folder.write("box.toml", "[domain]\nx = ['1 / 3', 1]\ny = [0.05, 0.7]\nz = [0.7, 'pi / 2']\ncells = 4\n" + rest);
    const std::string command = "solve box.toml --adapt 1e-9 --set solver.adapt_max_steps=3";
    const std::string out = run(command).out;
    folder.write("again.toml", "[domain]\n" + out.substr(out.find("# The final map")) + rest);
    const json adapted = json::parse(run(command + " --json").out);
    EXPECT_GT(adapted["adapt"]["z"].size(), 3U);
    EXPECT_EQ(report("solve again.toml")["integral"], adapted["integral"]);
}

TEST_F(Adapt, ReachesFourDigitsAtAReentrantCorner) {
    const json result = expect_trustworthy("nist-corner", 1e-4);
    EXPECT_LT(result["unknowns"], 30'000);
    for (const char* axis : {"x", "y"}) {
        const std::vector<double> lines = result["adapt"][axis];
        const auto corner = std::ranges::find(lines, 0.0);
        ASSERT_NE(corner, lines.end());
        EXPECT_LT(corner[1] - corner[-1], 1e-2);
    }
}

TEST_F(Adapt, SolvesNafemsT4FromOneTile) {
    folder.write("t4.toml", R"toml(domain = {x = [0, 0.6], y = [0, 1]}
equation.k = 52
boundary = [{side = ["right", "top"], transfer = {h = 750, ambient = 0}}, {side = "left", flux = 0},
            {side = "bottom", value = 100}])toml");
    const json result = report("solve t4.toml --adapt 0.1 --probe 0.6,0.2");
    EXPECT_LT(result["unknowns"], 10'000);
    EXPECT_NEAR(result["probes"][0]["u"].get<double>(), 18.254, 0.1);
}

TEST_F(Adapt, FindsAPeakFromOneTile) {
    EXPECT_LT(expect_trustworthy("nist-peak", 1e-3)["unknowns"], 45'000);
}

TEST_F(Adapt, TheEstimateIsCloseEvenAtKelloggsSingularity) {
    const json result = report("solve nist-kellogg --adapt 2.5e-2");
    EXPECT_NEAR(result["adapt"]["estimate"].get<double>() / result["error_max"].get<double>(), 1, 0.4);
}

TEST_F(Adapt, GradesOneDimensionTowardsASingularEnd) {
    folder.write("rod.toml", "domain.x = [0, 1]\nequation = {f = '0.24 * x^-1.4', exact = 'x^0.6'}");
    const json result = report("solve rod.toml --adapt 1e-4");
    EXPECT_LT(result["unknowns"], 1000);
    EXPECT_LT(result["error_max"], 2e-4);
    EXPECT_FALSE(result["adapt"].contains("y"));
}

TEST_F(Adapt, ASmoothSolutionInThreeDimensionsTakesFewUnknowns) {
    folder.write("pole.toml", R"toml(domain = {x = [0, 1], y = [0, 1], z = [0, 1], cells = 4, tiles = 3}
equation.exact = "1 / sqrt((x + 0.2)^2 + (y + 0.2)^2 + (z + 0.2)^2)")toml");
    EXPECT_LT(expect_trustworthy("pole.toml", 1e-3)["unknowns"], 8000);
}

TEST_F(Adapt, UnderABudgetItIsNoWorseThanTheUniformGrid) {
    const auto expect_no_worse = [&](const std::string& problem, int cells) {
        const json uniform = report(fmt::format("solve {} --cells {}", problem, cells));
        const int budget = uniform["unknowns"];
        const json adapted = json::parse(
            run(fmt::format("solve {} --adapt 1e-9 --set solver.adapt_max_unknowns={} --json", problem, budget)).out);
        EXPECT_LE(adapted["unknowns"], budget) << problem;
        EXPECT_LE(adapted["error_max"], uniform["error_max"]) << problem;
    };
    expect_no_worse("nist-multiple", 80);
    expect_no_worse("nist-boundary-layer", 100);
    folder.write("cube.toml", R"toml(domain = {x = [0, 1], y = [0, 1], z = [0, 1], cells = 4}
equation.exact = "exp(5 * x) * sin(4 * y) * cos(3 * z)")toml");
    expect_no_worse("cube.toml", 16);
}

TEST_F(Adapt, GoesOnUntilAFeatureThatTheEstimateCannotSeeIsResolved) {
    folder.write("wire.toml", R"toml(domain = {x = [0, 1], y = [0, 1], cells = 16}
region = [{where = "hypot(x - 0.5078, y - 0.5078) < 0.002", value = 1}]
boundary = [{value = 0}])toml");
    const json result = report("solve wire.toml --adapt 0.1 --probe 0.25,0.5");
    EXPECT_NEAR(result["probes"][0]["u"].get<double>(), 0.118 * 2 * M_PI / std::log(0.5394 / 0.002), 0.02);

    const auto early = run("solve wire.toml --adapt 0.1 --set solver.adapt_max_steps=0");
    EXPECT_EQ(early.status, 1);
    EXPECT_TRUE(contains(early.err, "cannot see the feature"));
}

TEST_F(Adapt, MakesNoChangeOfLevelThroughWhichABarrierWouldLeak) {
    folder.write("wall.toml", R"toml(domain = {x = [0, 1], y = [0, 1]}
equation.f = 1
region = [{where = "abs(x + 0.3 * y - 0.61) < 0.002", k = 1e-4}]
boundary = [{flux = 0}, {side = "left", value = 1}, {side = "right", value = 0, name = "out"}])toml");
    const json adapted = json::parse(run("solve wall.toml --adapt 0.01 --set solver.adapt_max_steps=2 --json").out);
    // All the heat from beyond the barrier, and what a difference of about 0.9 drives through it.
    EXPECT_NEAR(adapted["outflow"]["out"].get<double>(), 0.54 + 0.025, 0.005);
    EXPECT_TRUE(adapted["warnings"].empty());
}

TEST_F(Adapt, NoTargetIsMetWhereAPointSourceMakesUInfinite) {
    const std::string rest = "boundary = [{value = 0}]\n";
    folder.write("plane.toml", "domain = {x = [0, 1], y = [0, 1]}\nsource = [{at = [0.3, 0.4], rate = 1}]\n" + rest);
    const auto plane = run("solve plane.toml --adapt 1 --json");
    EXPECT_EQ(plane.status, 1);
    EXPECT_TRUE(contains(plane.err, "give it its true size"));
    folder.write("rod.toml", "domain.x = [0, 1]\nsource = [{at = 0.3, rate = 1}]\n" + rest);
    EXPECT_EQ(run("solve rod.toml --adapt 1e-6").status, 0);
}

TEST_F(Adapt, FixedLinesStayAsGiven) {
    const json result = expect_trustworthy("nist-corner --tiles 4 --set solver.adapt_lines=false", 1e-2);
    EXPECT_EQ(result["adapt"]["x"], json({-1, -0.5, 0, 0.5, 1}));
    EXPECT_EQ(result["adapt"]["y"], result["adapt"]["x"]);
}

TEST_F(Adapt, ThePapersMethodConvergesOnTheLinesThatItIsGiven) {
    EXPECT_LT(expect_trustworthy("nist-corner --method gropp-keyes", 1e-3)["iterations"], 100);
}

TEST_F(Adapt, AStoredResultKeepsItsEstimate) {
    const double estimate = report("solve peak.toml --adapt 1e-2 -o u.h5")["adapt"]["estimate"];
    EXPECT_EQ(load(folder / "u.h5").solution.report().error_estimate, estimate);
}

TEST_F(Adapt, EachBudgetIsKeptAndNamed) {
    EXPECT_LE(expect_stop("--set solver.adapt_max_unknowns=9000", "max-unknowns").at("unknowns").get<double>(), 9000);
    EXPECT_EQ(expect_stop("--max-level 1", "max-level")["adapt"]["steps"].back()["level"], 1);
    EXPECT_EQ(expect_stop("--set solver.adapt_max_steps=2", "max-steps")["adapt"]["steps"].size(), 3U);
}

TEST_F(Adapt, AnUnconvergedSolveHasNoEstimate) {
    EXPECT_TRUE(expect_stop("--method ilu --max-iterations 1", "not-converged")["adapt"]["estimate"].is_null());
}

TEST_F(Adapt, RefusesATargetThatIsNotPositive) {
    expect_failure(2, "solve peak.toml --adapt 0", "positive");
    expect_failure(2, "solve peak.toml --adapt small", "not a number");
}

}  // namespace
}  // namespace lumr
