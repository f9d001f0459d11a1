#include <lumr/io/reports/report.hpp>

#include <gtest/gtest.h>

#include <lumr/io/reports/sheet.hpp>

namespace lumr {
namespace {

RunReport heated_wall() {
    RunReport run{.probes = {{{0.5, 2}, 7.25}}};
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

TEST(Csv, KeepsTextFromBecomingAFormulaAndNumbersAsTheyAre) {
    Sheet sheet;
    for (const std::string name : {"=1+1", "+x", "-x", "@x", "=a,\"b\"", "a-b"}) {
        sheet.add_row({{.key = "name", .value = name}, {.key = "u", .value = -1.5}});
    }
    EXPECT_EQ(sheet.csv(), "name,u\n'=1+1,-1.5\n'+x,-1.5\n'-x,-1.5\n'@x,-1.5\n\"'=a,\"\"b\"\"\",-1.5\na-b,-1.5\n");
}

}  // namespace
}  // namespace lumr
