#include "support/program.hpp"

namespace lumr {
namespace {

TEST_F(Program, AddsAnOutputOnStdoutToTheLog) {
    for (const std::string command : {"study refine bowl.toml --csv", "solve bowl.toml -o"}) {
        ASSERT_EQ(run(command + " alone >report").status, 0);
        folder.write("log", "earlier\n");
        ASSERT_EQ(run(command + " /dev/stdout >>log").status, 0);
        EXPECT_TRUE(folder.read("log").starts_with("earlier\n"));
        EXPECT_TRUE(contains(folder.read("log"), folder.read("alone").substr(0, 8)));
        EXPECT_TRUE(contains(folder.read("log"), folder.read("report").substr(0, 8)));
    }
}

TEST_F(Program, RefusesToReplaceTheFileThatItPrintsTo) {
    folder.write("log", "earlier\n");
    expect_failure(2, "study refine bowl.toml --csv log >>log", "--csv /dev/stdout");
    EXPECT_EQ(folder.read("log"), "earlier\n");
}

}  // namespace
}  // namespace lumr
