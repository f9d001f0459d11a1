#include <fmt/format.h>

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
    const std::string grid = "tiles = 16\ncells = 4\n";
    text.replace(text.find(grid), grid.size(), out.substr(out.find("# The final map")));
    folder.write("again.toml", text);
    const json adapted = report("solve peak.toml --set solver.adapt=1e-2");
    const json again = report("solve again.toml");
    EXPECT_EQ(again["unknowns"], adapted["unknowns"]);
    EXPECT_EQ(again["max"], adapted["max"]);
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
