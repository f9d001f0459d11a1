#include <lumr/io/reports/report.hpp>

#include <gtest/gtest.h>

#include <lumr/io/reports/sheet.hpp>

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
        std::string text = summary(run) + to_json(run);
        std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
        for (const auto& part : parts) EXPECT_NE(text.find(part), std::string::npos) << part << " is not in\n" << text;
    };
    expect_in(1, {"grid2tiles,5cells", "u(0.5)7.25", R"("tiles":[2],"cells":[5])", R"({"x":0.5,"u":7.25})"});
    expect_in(3, {"grid2x3x4tiles,5x6x7cells", "u(0.5,2,-1)7.25", R"("tiles":[2,3,4],"cells":[5,6,7])",
                  R"({"x":0.5,"y":2.0,"z":-1.0,"u":7.25})"});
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
