// lumr study: the paper's tables, refinement studies, and the forms of their output.
#include <map>

#include <lumr/io/reports/sheet.hpp>
#include <lumr/problems/papers/agreement.hpp>

#include "support/program.hpp"

namespace lumr {
namespace {

class Study : public Program {
protected:
    /// The entries that docs/paper.md lists as differing, as "row: column", with the values to hold them to.
    using Exceptions = std::map<std::string, double>;

    void expect_table(int number, std::size_t entries, const Exceptions& exceptions) {
        const json table = report("study table " + std::to_string(number) + " --threads 1");
        ASSERT_EQ(table.size(), entries);
        for (const json& entry : table) {
            const std::string quantity = entry["quantity"];
            if (quantity.starts_with("seconds") || entry["published"].is_null()) continue;
            const auto known =
                exceptions.find(entry["row"].get<std::string>() + ": " + entry["column"].get<std::string>());
            const double expected = known == exceptions.end() ? entry["published"].get<double>() : known->second;
            const double margin = quantity == "iterations" ? 2 : quantity == "error" ? 0.01 * expected : 0;
            EXPECT_NEAR(entry["computed"].get<double>(), expected, margin) << entry;
            if (known == exceptions.end()) {
                EXPECT_EQ(entry["verdict"], "agrees") << entry;
            }
        }
    }

    /// The paper counts the re-entrant corner twice.
    static Exceptions with_one_corner(Exceptions more, const std::vector<double>& local) {
        more.insert({{"4: N_G", 833}, {"8: N_G", 3201}, {"16: N_G", 12545}});
        for (std::size_t level = 0; level < local.size(); ++level)
            more[std::to_string(4 << level) + ": N_L"] = local[level];
        return more;
    }
};

TEST_F(Study, Table1HoldsAtEveryGranularity) {
    expect_table(1, 57, {{"4, 32: #4", 25}, {"8, 16: #6", 27}, {"16, 8: #6", 19}});
}

TEST_F(Study, Table3HoldsAtEveryResolution) {
    expect_table(3, 40, {{"4, 8: #6", 28}, {"8, 8: #6", 25}, {"16, 8: #6", 19}, {"8, 8: #9", 18}, {"16, 8: #9", 19}});
}

TEST_F(Study, Table4HoldsOnTheInternalLayer) {
    expect_table(4, 36, {});
}

TEST_F(Study, Table5HoldsOnTheDiffusiveCorner) {
    expect_table(5, 36, with_one_corner({}, {833, 1817, 2409, 4745}));
}

TEST_F(Study, Table6HoldsOnTheCornerWithInflow) {
    expect_table(6, 36, with_one_corner({{"8: I_G", 31}}, {833, 1817, 2409, 4745}));
}

TEST_F(Study, Table7HoldsOnTheCornerWithOutflow) {
    expect_table(7, 36, with_one_corner({}, {833, 1609, 4697, 17017}));
}

TEST_F(Study, ATableMarksWhatDiffers) {
    EXPECT_TRUE(contains(run("study table 9").out, "12545*"));
    const json starved = report("study table 9 --max-iterations 3")[1];
    EXPECT_TRUE(starved["computed"].is_null());
    EXPECT_EQ(starved["verdict"], "differs");
}

TEST_F(Study, LocalRefinementMatchesGlobalAtACornerWithFewerUnknowns) {
    const json rows = report("study refine gk8-local --levels 2 --no-adaptive");
    ASSERT_EQ(rows.size(), 6);
    const json& global = rows[2];
    const json& local = rows[5];
    EXPECT_EQ(local["refinement"], "local");
    EXPECT_NEAR(global["order"].get<double>(), 2.0 / 3, 0.03);
    EXPECT_NEAR(local["error_max"].get<double>() / global["error_max"].get<double>(), 1, 0.05);
    EXPECT_LT(5 * local["unknowns"].get<int>(), global["unknowns"].get<int>());
}

TEST_F(Study, AdaptiveRefinementBeatsGlobalAtACornerWithOrWithoutTheExactSolution) {
    folder.write("notch.toml", R"toml(domain = {x = [-1, 1], y = [-1, 1], map = "00\n0."}
boundary = [{value = "x > -1e-9 && y < 1e-9 ? 0 : hypot(x, y)^(2 / 3) * sin(2 / 3 * mod(atan2(y, x), 2 * pi))"}])toml");
    for (const std::string problem : {"nist-corner", "notch.toml"}) {
        const json rows = report("study refine " + problem);
        const json& global = rows.at(2);
        const json& adaptive = rows.back();
        EXPECT_EQ(rows.at(3)["unknowns"], rows[0]["unknowns"]);
        EXPECT_EQ(adaptive["refinement"], "adaptive");
        EXPECT_TRUE(global["estimate"].is_null());
        EXPECT_LT(adaptive["unknowns"], global["unknowns"]);
        EXPECT_LT(5 * adaptive["error_max"].get<double>(), global["error_max"].get<double>());
        EXPECT_NEAR(adaptive["estimate"].get<double>() / adaptive["error_max"].get<double>(), 1.7, 0.7);
    }
}

TEST_F(Study, WithoutAnExactSolutionTheOrderIsStillTwo) {
    folder.write("wave.toml", R"toml(domain = {x = [0, 1], y = [0, 1], tiles = 2, cells = 8}
equation.f = "2 * pi^2 * sin(pi * x) * sin(pi * y)"
boundary = [{value = 0}])toml");
    const json rows = report("study refine wave.toml --probe 0.5,0.5 --csv wave.csv --no-adaptive");
    ASSERT_EQ(rows.size(), 3);
    EXPECT_EQ(rows[0]["error_against"], "finer-grid");
    EXPECT_NEAR(rows[0]["error_max"].get<double>() / std::abs(rows[0]["probe_1"].get<double>() - 1), 1, 0.03);
    EXPECT_NEAR(rows[1]["order"].get<double>(), 2, 0.02);
    EXPECT_NEAR(rows[2]["order"].get<double>(), 2, 0.02);
    EXPECT_EQ(std::ranges::count(folder.read("wave.csv"), '\n'), 4);
    EXPECT_EQ(report("study refine wave.toml --max-cells 5000 --no-adaptive").size(), 2);
}

TEST_F(Study, AGridThatDoesNotConvergeHasNoError) {
    const Outcome outcome = run("study refine gk5 --cells 4 --levels 1 --method gropp-keyes --max-iterations 2 --json");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(json::parse(outcome.out)[1]["error_max"].is_null());
}

TEST_F(Study, RefinementShowsSecondOrderInThreeDimensions) {
    folder.write("cube.toml",
                 "domain = {x = [0, 1], y = [0, 1], z = [0, 1], cells = 4}\n"
                 "equation.exact = 'exp(5 * x / 4) * sin(y) * cos(3 * z / 4)'");
    const json rows = report("study refine cube.toml --levels 2");
    ASSERT_EQ(rows.at(2)["unknowns"], 17 * 17 * 17);
    EXPECT_NEAR(rows[1]["error_max"].get<double>() / rows[2]["error_max"].get<double>(), 4, 0.2);
}

TEST_F(Study, BadRequestsAreRefusedByName) {
    expect_failure(2, "study table 17", "from 1 to 16");
    expect_failure(2, "study table 1 --set equation.k=2", "equation.k");
    expect_failure(2, "study refine gk1 --levels 0", "lumr study refine --help");
    expect_failure(2, "study refine bowl.toml --csv bowl.toml", "overwrite");
    expect_failure(3, "study table 1 --csv missing/out.csv", "missing/out.csv");
}

TEST(Agreement, TimesAreJudgedByShapeAlone) {
    std::vector<Figure> column;
    for (const double seconds : {400.0, 100.0, 30.0, 10.0}) column.push_back({"", "T", Quantity::seconds, {}, seconds});
    using enum Verdict;
    EXPECT_EQ(judge(column, std::vector{0.4, 0.11, 0.03, 0.01}), (std::vector{agrees, agrees, agrees, agrees}));
    EXPECT_EQ(judge(column, std::vector{0.4, 0.11, 0.03, 0.03}), (std::vector{agrees, agrees, agrees, differs}));
}

TEST(Sheet, QuotesCsvAndLeavesMissingValuesEmpty) {
    Sheet sheet;
    sheet.add_row({{"name", std::string("a,\"b\"\nc")}, {"count", 3}, {"x", 0.1}, {"gap", std::nan("")}});
    EXPECT_EQ(sheet.csv(), "name,count,x,gap\n\"a,\"\"b\"\"\nc\",3,0.1,\n");
    EXPECT_EQ(json::parse(sheet.json()), json::parse(R"([{"name": "a,\"b\"\nc", "count": 3, "x": 0.1, "gap": null}])"));
}

TEST_F(Program, BenchmarksEveryVariantOfEveryKernelWithCheckedResults) {
    const json rows = report("bench vector --cells 2 5 16 --tiles 3 --threads 1 --seconds 0");
    ASSERT_FALSE(rows.empty());
    EXPECT_EQ(rows.size() % (3 * (3 + 4 + 4)), 0);
    for (const json& row : rows) EXPECT_LT(row["error"].get<double>(), 1e-12) << row;
    expect_failure(2, "bench vector --cells 1", "--cells");
}

}  // namespace
}  // namespace lumr
