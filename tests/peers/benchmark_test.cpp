// lumr-bench on tiny grids: its answers and its checks, never its times.
#include <map>

#include "support/program.hpp"

namespace lumr {
namespace {

using Benchmark = Program;

TEST_F(Benchmark, AllSolversMeetTheToleranceAndAgree) {
    std::map<std::string, int> runs;
    for (const json& row : report("--tiles 4 --cells 8 --rounds 1")) {
        SCOPED_TRACE(row.dump());
        ++runs[row["solver"]];
        EXPECT_EQ(row["unknowns"], 31 * 31);
        if (row["solver"] == "matvec") continue;
        const double tolerance = row["case"].get<std::string>().ends_with("-loose") ? 1e-4 : 1e-8;
        EXPECT_EQ(row["tolerance"], tolerance);
        EXPECT_LT(row["residual"].get<double>(), 1.1 * tolerance);
        EXPECT_LT(row["difference"].get<double>(), 100 * tolerance);
    }
    const std::map<std::string, int> expected{{"lumr", 9},   {"pfmg", 16}, {"boomeramg", 9},
                                              {"direct", 9}, {"fft", 4},   {"matvec", 9}};
    EXPECT_EQ(runs, expected);
}

TEST_F(Benchmark, AllSolversAgreeInThreeDimensions) {
    std::map<std::string, int> runs;
    for (const json& row : report("--dimension 3 --tiles 2 --cells 8 --rounds 1")) {
        ++runs[row["solver"]];
        EXPECT_EQ(row["unknowns"], 15 * 15 * 15);
        if (row["solver"] == "matvec") continue;
        EXPECT_LT(row["residual"].get<double>(), 1.1e-8) << row;
        EXPECT_LT(row["difference"].get<double>(), 1e-6) << row;
    }
    for (const char* solver : {"lumr", "pfmg", "boomeramg"}) EXPECT_GE(runs[solver], 3) << solver;
}

TEST_F(Benchmark, ARoughAnswerShowsInItsResidualAndItsDifference) {
    const json rows = report("--tiles 4 --cells 8 --rounds 1 --cases variable --solvers direct,pfmg --tol 1e-2");
    EXPECT_LT(rows.at(0)["residual"].get<double>(), 1e-12);
    EXPECT_GT(rows.at(1)["residual"].get<double>(), 1e-6);
    EXPECT_GT(rows.at(1)["difference"].get<double>(), 1e-6);
}

TEST_F(Benchmark, NoSolverIsAskedToGoBelowTheRoundingFloor) {
    const json rows = report("--tiles 4 --cells 8 --rounds 1 --cases jumps --solvers lumr,pfmg --tol 1e-30");
    EXPECT_GT(rows.at(0)["tolerance"].get<double>(), 1e-16);
    EXPECT_EQ(rows.at(0)["tolerance"], rows.at(1)["tolerance"]);
}

TEST_F(Benchmark, ScalingSolvesEveryVariation) {
    const json rows = report("scaling --tiles 8 --cells 4 --rounds 1");
    ASSERT_EQ(rows.size(), 7);
    for (const json& row : rows) EXPECT_LE(row["residual"].get<double>(), 1e-8) << row;
    EXPECT_NEAR(rows[1]["unknowns"].get<double>() / rows[0]["unknowns"].get<double>(), 10, 1);
}

TEST_F(Benchmark, LumrAndPfmgTakeTheSameTimeSteps) {
    const json rows = report("heat --tiles 4 --cells 8 --rounds 1 --steps 8");
    ASSERT_EQ(rows.size(), 8);
    for (const json& row : rows) EXPECT_LT(row["difference"].get<double>(), 1e-6) << row;
    EXPECT_EQ(rows[0]["solver"], "lumr");
    EXPECT_LT(rows[1]["iterations"], rows[3]["iterations"]) << "a prediction should save PFMG iterations";
}

#ifdef LUMR_WITH_MPI
TEST_F(Benchmark, LumrAndPfmgMeetTheToleranceOnOneRankAndOnTwo) {
    const json rows = report("ranks --tiles 4 --cells 8 --rounds 1");
    ASSERT_EQ(rows.size(), 4);
    for (std::size_t row = 0; row < rows.size(); ++row) {
        EXPECT_EQ(rows[row]["solver"], row % 2 == 0 ? "lumr" : "pfmg");
        EXPECT_EQ(rows[row]["ranks"], 1 + row / 2);
        EXPECT_LT(rows[row]["residual"].get<double>(), 1.1e-8) << rows[row];
    }
    EXPECT_EQ(rows[2]["iterations"], rows[0]["iterations"]);
    EXPECT_GT(rows[2]["peak_megabytes"].get<double>(), 0);
}
#endif

TEST_F(Benchmark, BadOptionsAreRefusedByName) {
    expect_failure(2, "--cases poison", "poisson");
    expect_failure(2, "--tiles 1 --cells 2", "--tiles times --cells");
    expect_failure(2, "scaling --tune", "--tune");
    expect_failure(2, "ranks --threads 2", "--threads");
    expect_failure(2, "ranks --tiles 2 --cells 4 --ranks 8", "--ranks");
}

}  // namespace
}  // namespace lumr
