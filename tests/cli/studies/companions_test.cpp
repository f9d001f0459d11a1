#include <fmt/format.h>

#include <lumr/cli/studies/compare_rows.hpp>
#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/io/matrix_market.hpp>

#include "support/program.hpp"

namespace lumr {
namespace {

TEST_F(Program, SolvesAMatrixByEveryAlgebraicMethod) {
    // -x[i-1] + 2 x[i] - x[i+1] = 2 has the solution i (n + 1 - i).
    constexpr int size = 60;
    std::string text =
        fmt::format("%%MatrixMarket matrix coordinate integer symmetric\n{0} {0} {1}\n1 1 2\n", size, 2 * size - 1);
    for (int i = 2; i <= size; ++i) text += fmt::format("{0} {0} 2\n{0} {1} -1\n", i, i - 1);
    folder.write("a.mtx", text);
    write_vector(folder / "b.mtx", std::vector(size, 2.0));
    for (const char* method :
         {"auto", "direct", "ilu", "milu", "schwarz", "acm1", "acm2", "asc", "hybrid", "balancing", "amg"}) {
        if (method == std::string("amg") && !has_amg()) continue;
        EXPECT_EQ(report(fmt::format("matrix a.mtx --rhs b.mtx -o x.mtx --tol 1e-11 --method {}", method))["unknowns"],
                  size);
        const auto x = read_vector(folder / "x.mtx", size);
        for (int i = 1; i <= size; ++i) ASSERT_NEAR(x[i - 1], i * (size + 1 - i), 1e-6) << method;
    }
    EXPECT_EQ(report("matrix a.mtx --parts 3")["method"], "schwarz");
    expect_failure(2, "matrix a.mtx --method gropp-keyes", "needs a problem on tiles");
}

TEST_F(Program, NamesAZeroPivot) {
    folder.write("swap.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 1\n");
    EXPECT_LT(report("matrix swap.mtx").at("error_max").get<double>(), 1e-14);
    const Outcome outcome = run("matrix swap.mtx --method ilu --json");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(json::parse(outcome.out)["reason"], "zero-pivot");
}

TEST_F(Program, AllMethodsSolveOneProblemAlike) {
    const json rows = report("study compare gk5 --tiles 4 --cells 8 --tol 1e-10");
    ASSERT_EQ(rows.size(), 14);
    for (const json& row : rows) {
        if (row["method"] == "amg" && !has_amg()) continue;
        ASSERT_TRUE(row["converged"]) << row;
        if (row["scheme"] == "conservative") EXPECT_NEAR(row["error_max"], rows[0]["error_max"], 1e-8) << row;
    }
}

TEST_F(Program, ComparingGivesEachMethodTheChoicesThatItHas) {
    const json plain = report("study compare gk5 --tiles 4 --cells 8");
    const json chosen =
        report("study compare gk5 --tiles 4 --cells 8 --set solver.parts=2 --set solver.interface=truncated");
    for (std::size_t row = 0; row < plain.size(); ++row) {
        const std::string method = plain[row]["method"];
        EXPECT_EQ(chosen[row]["converged"], method != "amg" || has_amg()) << method;
        if (method == "auto" || method == "gropp-keyes" || method == "schwarz") {
            EXPECT_EQ(chosen[row]["iterations"] == plain[row]["iterations"], method == "auto") << method;
        }
    }
}

TEST(ComparedCount, AgreesWithinOneBandOnBothSides) {
    const auto verdict = [](int published, cli::IterationCount computed) {
        return std::get<std::string>(cli::count_row({}, published, computed).back().value);
    };
    EXPECT_EQ(verdict(182, 105), "fewer");
    EXPECT_EQ(verdict(100, 79), "fewer");
    EXPECT_EQ(verdict(100, 80), "agrees");
    EXPECT_EQ(verdict(100, 125), "agrees");
    EXPECT_EQ(verdict(100, 126), "more");
    EXPECT_EQ(verdict(100, std::nullopt), "failed");
}

TEST_F(Program, SmallCasesAgreeWithTheCompanionPapers) {
    const json rows = report("study compare --small --threads 2");
    EXPECT_GE(rows.size(), 8);
    for (const json& row : rows) {
        // The quasi-random jumps take 18 for 13.
        const bool takes_more = row.at("paper") == "Vassilevski" && row.at("case") == "case 3, 2 x 2 x 2";
        const bool is_published = !row.at("published").is_null();
        EXPECT_EQ(row.at("verdict"), takes_more ? "more" : is_published ? "agrees" : "bounded") << row;
        EXPECT_EQ(row.at("agrees"), !takes_more) << row;
        if (!is_published) continue;
        EXPECT_EQ(row.at("ratio"), row.at("computed").get<double>() / row.at("published").get<double>());
        EXPECT_LT(row.at("ratio").get<double>(), 1.5) << row;
    }
    expect_failure(2, "study compare --small --tol 1e-3", "cases are fixed");
}

}  // namespace
}  // namespace lumr
