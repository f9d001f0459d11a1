#include <lumr/io/reports/report.hpp>

#include <gtest/gtest.h>

#include <lumr/io/reports/sheet.hpp>
#include <lumr/io/reports/time_series.hpp>

namespace lumr {
namespace {

RunReport heated_wall() {
    RunReport run{.probes = {{{0.5, 2, 0}, 7.25}}};
    run.solve.integral = 3.125;
    run.solve.outflow = {{"air", 6.5}};
    run.solve.balance = Balance{.sources = 10, .outflow = 6.5, .absorbed = 3};
    run.solve.notes = {"u has zero mean"};
    run.solve.ranks = 2;
    run.solve.imbalance = 1.25;
    return run;
}

/// With an output at each whole time from 1.
RunReport warming_wall(int outputs) {
    RunReport run = heated_wall();
    run.solve.balance->stored = 0.25;
    run.solve.outflow = {{"=air, \"cold\"", 6.5}};
    run.solve.evolution = {1.0 * outputs, 40, 3, 7, {{0.5, 2, 0}}, {}, {9, 4, 0, 5}};
    for (int t = 1; t <= outputs; ++t)
        run.solve.evolution->times.push_back({1.0 * t, {t + 0.25}, run.solve.outflow, -1, 8, 3});
    return run;
}

void expect_parts(std::string text, const std::vector<std::string>& parts) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
    for (const auto& part : parts) EXPECT_NE(text.find(part), std::string::npos) << part << " is not in\n" << text;
}

TEST(Summary, ShowsProbesIntegralOutflowsBalanceAndNotes) {
    const std::string text = summary(heated_wall());
    for (const char* part : {"u(0.5, 2)      7.25", "integral of u  3.125", "outflow, air   6.5", "u has zero mean",
                             "sources 10 = outflow 6.5 + absorbed 3 (mismatch 5.0e-01)", "imbalance 1.25"}) {
        EXPECT_NE(text.find(part), std::string::npos) << part << " is not in\n" << text;
    }
}

TEST(JsonReport, HoldsTheBalanceOnlyIfThereIsOne) {
    const std::string text = to_json(heated_wall());
    for (const char* part : {R"("sources": 10.0)", R"("outflow": 6.5)", R"("absorbed": 3.0)", R"("mismatch": 0.5)",
                             R"("imbalance": 1.25)", R"("u has zero mean")"}) {
        EXPECT_NE(text.find(part), std::string::npos) << part << " is not in\n" << text;
    }
    EXPECT_EQ(to_json(RunReport{}).find(R"("balance")"), std::string::npos);
}

TEST(Reports, GiveTilesCellsAndProbesForEachAxisOfTheDomain) {
    const auto expect_in = [](int dimension, const std::vector<std::string>& parts) {
        const RunReport run{
            .dimension = dimension, .tiles = {2, 3, 4}, .cells = {5, 6, 7}, .probes = {{{0.5, 2, -1}, 7.25}}};
        expect_parts(summary(run) + to_json(run), parts);
    };
    expect_in(1, {"grid2tiles,5cells", "u(0.5)7.25", R"("tiles":[2],"cells":[5])", R"({"x":0.5,"u":7.25})"});
    expect_in(3, {"grid2x3x4tiles,5x6x7cells", "u(0.5,2,-1)7.25", R"("tiles":[2,3,4],"cells":[5,6,7])",
                  R"({"x":0.5,"y":2.0,"z":-1.0,"u":7.25})"});
}

TEST(JsonReport, HasTheKeysOfTimeAndOfNewtonsMethodOnlyWhereTheyApply) {
    for (const char* key : {R"("t")", "steps", "set_ups", "times", "totals", "stored", "newton"})
        EXPECT_EQ(to_json(heated_wall()).find(key), std::string::npos) << key;
    RunReport run = warming_wall(2);
    run.solve.newton_iterations = 5;
    run.solve.newton_history = {1, 0.5};
    expect_parts(to_json(run),
                 {R"("t":2.0,"steps":40,"rejected_steps":3,"set_ups":7)", R"("stored":0.25,"mismatch":0.25)",
                  R"("totals":{"sources":9.0,"outflow":4.0,"absorbed":0.0,"stored":5.0,"mismatch":0.0})",
                  R"("times":[{"t":1.0,"probes":[{"x":0.5,"y":2.0,"u":1.25}],"outflow":{)",
                  R"(:6.5},"min":-1.0,"max":8.0,"integral":3.0},{"t":2.0)", R"("newton_iterations":5)",
                  R"("newton_history":[1.0,0.5])"});
}

TEST(Summary, ShowsALongSeriesInAFewRowsThatEndWithItsLast) {
    expect_parts(summary(warming_wall(1000)), {"t=1000after40steps(3rejected,7set-ups)", "sources9=outflow4+stored5",
                                               "10001000.256.5-183(11of1000outputtimes"});
    EXPECT_EQ(summary(warming_wall(11)).find("output times"), std::string::npos);
    EXPECT_EQ(summary(warming_wall(1)).find("---"), std::string::npos);
}

TEST(Csv, OfASeriesHasItsKeysEvenWithoutARow) {
    const std::string keys = "t,probe_1,\"outflow_=air, \"\"cold\"\"\",min,max,integral\n";
    EXPECT_EQ(series_csv(warming_wall(0).solve), keys);
    EXPECT_EQ(series_csv(warming_wall(2).solve), keys + "1,1.25,6.5,-1,8,3\n2,2.25,6.5,-1,8,3\n");
}

TEST(Csv, KeepsTextFromBecomingAFormulaAndNumbersAsTheyAre) {
    Sheet sheet;
    for (const std::string name : {"=1+1", "+x", "-x", "@x", "=a,\"b\"", "a-b"}) {
        sheet.add_row({{.key = "name", .value = name}, {.key = "u", .value = -1.5}});
    }
    EXPECT_EQ(sheet.csv(), "name,u\n'=1+1,-1.5\n'+x,-1.5\n'-x,-1.5\n'@x,-1.5\n\"'=a,\"\"b\"\"\",-1.5\na-b,-1.5\n");
}

}  // namespace
}  // namespace lumr
