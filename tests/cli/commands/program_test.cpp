// The built program, run by a shell as a user would run it.
#include <array>
#include <cmath>

#include <lumr/io/reports/report.hpp>
#include <lumr/io/reports/table.hpp>
#include <lumr/lumr.hpp>

#include "support/program.hpp"

namespace lumr {
namespace {

TEST_F(Program, PlotDrawsFromAStoredResultWhatSolveDrew) {
    std::string previous;
    for (const std::string kind : {"solution", "error", "levels", "history"}) {
        ASSERT_EQ(run("solve bowl.toml --set equation.exact=x^4 -o u.h5 --plot a.png --plot-kind " + kind).status, 0);
        ASSERT_EQ(run("plot u.h5 -o b.png --plot-kind " + kind).status, 0);
        EXPECT_TRUE(folder.read("a.png") == folder.read("b.png")) << kind;
        EXPECT_TRUE(folder.read("a.png") != std::exchange(previous, folder.read("b.png"))) << kind;
    }
    ASSERT_EQ(run("suite gk1 gk2 --cells 4 --plot all.svg").status, 0);
    EXPECT_TRUE(contains(folder.read("all.svg"), "</svg>"));
}

TEST_F(Program, RefusesAnImpossiblePictureBeforeTheSolve) {
    expect_failure(2, "solve bowl.toml -o u.h5 --plot u.pdf", ".png or .svg");
    expect_failure(3, "solve bowl.toml -o u.h5 --plot missing/u.png", "missing/u.png");
    expect_failure(2, "solve bowl.toml -o u.h5 --plot u.png --plot-kind mesh", "levels");
    expect_failure(2, "solve bowl.toml --plot-kind error", "--plot FILE");
    expect_failure(2, "solve bowl.toml -o u.png --plot ./u.png", "overwrite");
    expect_failure(2, "solve '" LUMR_EXAMPLES "/nafems-t4.toml' -o u.h5 --plot u.png --plot-kind error", "no exact");
    expect_failure(2, "suite --plot all", ".png or .svg");
    EXPECT_EQ(folder.names(), std::vector<std::string>{"bowl.toml"});
}

TEST_F(Program, SuiteTakesThePapersIterationsToWithinTwo) {
    // Tables 1 and 9 at t = 8, m = 16. An independent model of the method takes 27 on problem 6, not the paper's 32.
    const std::array published{13, 23, 24, 30, 39, 32, 32, 23, 22, 18, 14};
    const json runs = report("suite");
    ASSERT_EQ(runs.size(), 12);
    for (std::size_t p = 0; p < published.size(); ++p) {
        SCOPED_TRACE("problem " + std::to_string(p + 1));
        EXPECT_EQ(runs[p].at("published_iterations").get<int>(), published[p]);
        EXPECT_NEAR(runs[p].at("iterations").get<int>(), p + 1 == 6 ? 27 : published[p], 2);
        EXPECT_LE(runs[p].at("residual").get<double>(), 1e-5);
    }
    EXPECT_EQ(runs[0].at("unknowns").get<int>(), 129 * 129);
    EXPECT_EQ(runs[7].at("unknowns").get<int>(), 129 * 129 - 64 * 64);
    EXPECT_EQ(runs[11].at("unknowns").get<int>(), 161 * 161 - 2 * 31 * 31);
}

TEST_F(Program, SuiteHasTheErrorsOfAnIndependentModel) {
    const json runs = report("suite --tol 1e-11");
    const auto error = [&](int problem) { return runs.at(problem - 1).at("error_max").get<double>(); };
    for (const int quadratic : {1, 2, 3}) EXPECT_LT(error(quadratic), 1e-7);
    for (const auto& [problem, expected] : {std::pair{4, 4.050e-3}, {5, 5.407e-5}, {6, 2.215e-3}, {11, 1.537e-6}}) {
        EXPECT_NEAR(error(problem), expected, 0.01 * expected) << "problem " << problem;
    }
    // The limit of finite volumes on ever finer grids. At this spacing the singular corners leave up to 0.3 %.
    EXPECT_NEAR(runs.at(11).at("max").get<double>(), 339.9, 1.0);
}

TEST_F(Program, SuiteShowsPublishedCountsOnlyForThePapersSettings) {
    EXPECT_EQ(report("suite gk1 --tiles 16 --cells 8").at(0).at("published_iterations").get<int>(), 10);
    for (const std::string other : {"--tol 1e-6", "--cells 8", "--set equation.c=1", "--set solver.restart=5"}) {
        EXPECT_FALSE(report("suite gk1 " + other).at(0).contains("published_iterations")) << other;
    }
    EXPECT_TRUE(contains(run("suite gk1").out, "Gropp & Keyes (1989)"));
}

TEST_F(Program, SuiteLeavesOutByNameADomainThatTheTilesDoNotFit) {
    const Outcome outcome = run("suite --tiles 8 --cells 4 --json");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(json::parse(outcome.out).size(), 11);
    EXPECT_TRUE(contains(outcome.err, "gk12 is left out"));
}

TEST_F(Program, ReportsEveryDocumentedKey) {
    const json result = report("solve bowl.toml");
    for (const char* key :
         {"problem",  "title",     "method", "scheme",  "converged", "reason", "unknowns", "iterations",
          "residual", "error_max", "min",    "max",     "integral",  "probes", "outflow",  "seconds",
          "threads",  "ranks",     "simd",   "peak_mb", "warnings",  "history"}) {
        EXPECT_TRUE(result.contains(key)) << key;
    }
    for (const char* phase : {"assemble", "setup", "solve", "output"}) {
        EXPECT_GE(result.at("seconds").at(phase).get<double>(), 0) << phase;
    }
    EXPECT_EQ(result.at("history").size(), result.at("iterations").get<std::size_t>() + 1);
    EXPECT_GT(result.at("peak_mb").get<double>(), 1);
}

TEST_F(Program, OptionsOverrideTheFileAndProbesFollowItsOwn) {
    const json result = report(
        "solve --probe 0.3,.1 bowl.toml --tiles 3x1 --cells 4x6 --threads 1 --tol 1e-12 "
        "--set equation.k=2 --set equation.f=-8");
    EXPECT_EQ(result.at("unknowns").get<int>(), 13 * 7);
    EXPECT_EQ(result.at("threads").get<int>(), 1);
    EXPECT_NEAR(result.at("probes").at(0).at("u").get<double>(), 0.5, 1e-9);
    EXPECT_NEAR(result.at("probes").at(1).at("u").get<double>(), 0.1, 1e-9);
    EXPECT_EQ(report("solve gk8-local --max-level 0").at("unknowns").get<int>(), 833);
}

TEST_F(Program, SummaryGivesTheOutcomeAndTheProbes) {
    const Outcome outcome = run("solve bowl.toml");
    EXPECT_EQ(outcome.err, "");
    for (const char* part : {"Bowl", "81 unknowns", "converged", "u(0.5, 0.5)"})
        EXPECT_TRUE(contains(outcome.out, part));
}

TEST_F(Program, AShownProblemSolvesLikeTheBuiltIn) {
    EXPECT_TRUE(contains(run("show").out, "gk10-local"));
    folder.write("copy.toml", run("show gk9-local").out);
    EXPECT_TRUE(report("solve copy.toml").at("history") == report("solve gk9-local").at("history"));
}

TEST_F(Program, StoresWhatTheLibraryReadsBack) {
    const json result = report("solve bowl.toml --cells 6 -o bowl.h5");
    const StoredResult stored = load(folder / "bowl.h5");
    EXPECT_NEAR(stored.solution.at(0.3, 0.4), 0.25, 1e-6);
    EXPECT_EQ(stored.solution.report().history, result.at("history").get<std::vector<double>>());
    EXPECT_TRUE(stored.problem == (Provenance{"bowl.toml", bowl, {"domain.cells=6"}}));
}

TEST_F(Program, AnUnconvergedSolveStillReportsAndExitsWithOne) {
    const Outcome outcome = run("solve gk5 --max-iterations 2 --json");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(json::parse(outcome.out).at("reason").get<std::string>(), "max-iterations");
    EXPECT_TRUE(contains(outcome.err, "did not converge"));
    EXPECT_EQ(run("suite gk5 --max-iterations 2").status, 1);
}

TEST_F(Program, BadInputExitsWithTwoAndNamesTheCause) {
    folder.write("typo.toml", std::string(bowl) + "[solver]\ntolerence = 1e-6\n");
    expect_failure(2, "solve typo.toml", "typo.toml:13");
    expect_failure(2, "", "name a command");
    expect_failure(2, "slove gk1", "slove");
    expect_failure(2, "solve", "PROBLEM");
    expect_failure(2, "solve gk13", "gk12");
    expect_failure(2, "show gk13", "gk12");
    expect_failure(2, "solve gk1 --tils 4", "--tils");
    for (const std::string flag : {"--tiles 4x", "--tiles 0", "--cells 1", "--cells 2.5", "--tol nan", "--tol 0",
                                   "--method magic", "--threads many", "--max-level -1", "--probe 1", "--set k"}) {
        for (const std::string command : {"solve gk1 ", "suite "}) {
            expect_failure(2, command + flag, flag.substr(0, flag.find(' ')));
        }
    }
    expect_failure(2, "solve gk8 --probe 1.5,1.5", "(1.5, 1.5) is outside");
    expect_failure(2, "solve bowl.toml -o ./bowl.toml", "would overwrite");
}

TEST_F(Program, WhatCannotBeHadExitsWithThree) {
    expect_failure(3, "solve missing.toml", "missing.toml");
    expect_failure(3, "solve gk1 --tiles 70000", "memory");
    for (const std::string command : {"solve bowl.toml", "show gk1", "--help"}) {
        expect_failure(3, command + " >/dev/full", "standard output");
    }
}

TEST_F(Program, AnUnwritableOutputIsRefusedBeforeTheSolve) {
    // The solve would find this f to be bad input.
    expect_failure(3, "solve bowl.toml --set 'equation.f=sqrt(x - 2)' -o nowhere/u.h5", "folder does not exist");
}

TEST_F(Program, AFailedWriteLeavesTheEarlierFileAndNoOther) {
    folder.write("u.h5", "earlier");
    expect_failure(3, "solve gk1 -o u.h5", "cannot write u.h5", "ulimit -f 100");
    EXPECT_EQ(folder.read("u.h5"), "earlier");
    EXPECT_EQ(folder.names(), (std::vector<std::string>{"bowl.toml", "u.h5"}));
}

TEST_F(Program, TellsItsVersionAndGivesExamples) {
    EXPECT_EQ(run("--version").out, "lumr " + std::string(version) + "\n");
    for (const std::string command : {"", "solve", "suite", "show"}) {
        const Outcome outcome = run(command + " --help");
        EXPECT_EQ(outcome.status, 0);
        EXPECT_TRUE(contains(outcome.out, "Examples:\n  lumr " + command));
    }
}

TEST(JsonReport, SurvivesNaNAndBytesThatAreNotUtf8) {
    RunReport run{.problem = "caf\xE9 \"1\"\n"};
    run.solve.residual = std::nan("");
    const json parsed = json::parse(to_json(run));
    EXPECT_EQ(parsed.at("problem").get<std::string>(), "caf\uFFFD \"1\"\n");
    EXPECT_TRUE(parsed.at("residual").is_null());
}

TEST(Table, AlignsByCharactersAndKeepsARowOnOneLine) {
    Table table({{"name", Table::Align::left}, {"n"}});
    table.add_row({"Wärme", "1"});
    table.add_row({"a\nb", "100"});
    EXPECT_EQ(table.text(), "name     n\n-----  ---\nWärme    1\na b    100\n");
}

}  // namespace
}  // namespace lumr
