// A fixture that runs the built program by a shell, as a user would, in a folder that holds bowl.toml.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <nlohmann/json.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {

using nlohmann::json;

/// u = x^2 + y^2, which the scheme reproduces.
inline constexpr auto bowl = R"(title = "Bowl"
[domain]
x = [0, 1]
y = [0, 1]
tiles = [2, 2]
cells = 4
[equation]
f = -4
exact = "x^2 + y^2"
[output]
probes = [[0.5, 0.5]]
)";

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
}

class Program : public testing::Test {
protected:
    struct Outcome {
        int status;
        std::string out;
        std::string err;
    };

    void SetUp() override { folder.write("bowl.toml", bowl); }

    /// Runs `lumr arguments` in the test's folder, after the shell command `before`.
    Outcome run(const std::string& arguments, const std::string& before = "true") {
        const test::ScratchFolder streams;
        const std::string command = "cd '" + folder.path().string() + "' && " + before + " && '" LUMR_PROGRAM "' >'" +
                                    (streams / "out").string() + "' 2>'" + (streams / "err").string() + "' " +
                                    arguments;
        const int status = std::system(command.c_str());
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
    }

    json report(const std::string& arguments) {
        const Outcome outcome = run(arguments + " --json");
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return json::parse(outcome.out);
    }

    void expect_failure(int status, const std::string& arguments, const std::string& cause,
                        const std::string& before = "true") {
        const Outcome outcome = run(arguments, before);
        EXPECT_EQ(outcome.status, status) << arguments;
        EXPECT_EQ(outcome.out, "") << arguments;
        EXPECT_TRUE(contains(outcome.err, cause)) << arguments;
    }

    test::ScratchFolder folder;
};

}  // namespace lumr
