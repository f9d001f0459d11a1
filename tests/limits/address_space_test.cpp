// The program under `ulimit -v`. The limit on processor time ends a run that would spin for ever.
#include <fmt/format.h>

#include "support/program.hpp"

namespace lumr {
namespace {

using UnderUlimit = Program;

std::string limited_to(int megabytes) {
    return fmt::format("export OMP_NUM_THREADS=2 && ulimit -t 30 && ulimit -v {}", megabytes * 1000);
}

TEST_F(UnderUlimit, ASolveSucceedsOrNamesTheLimit) {
    int last_status = -1;
    for (const int megabytes : {250, 430, 500, 560, 630, 700, 1500}) {
        const Outcome outcome = run("solve gk1 --method gropp-keyes", limited_to(megabytes));
        last_status = outcome.status;
        if (outcome.status == 0) continue;
        EXPECT_EQ(outcome.status, 3) << megabytes << " MB: " << outcome.err;
        EXPECT_TRUE(contains(outcome.err, "ulimit -v") || contains(outcome.err, "out of memory")) << outcome.err;
    }
    EXPECT_EQ(last_status, 0);
}

}  // namespace
}  // namespace lumr
