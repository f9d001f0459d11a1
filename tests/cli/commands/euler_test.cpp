#include <fmt/format.h>

#include "support/program.hpp"

namespace lumr {
namespace {

/// A unit square of two triangles.
constexpr auto square_su2 = R"(NDIME= 2
NELEM= 2
5 0 1 2
5 0 2 3
NPOIN= 4
0 0
1 0
1 1
0 1
NMARK= 2
MARKER_TAG= floor
MARKER_ELEMS= 1
3 0 1
MARKER_TAG= rest
MARKER_ELEMS= 3
3 1 2
3 2 3
3 3 0
)";

TEST_F(Program, SalasFlowConvergesAlikeWithEveryPreconditioner) {
    const std::string flow = "euler naca --fineness 1 --mach 0.85 --alpha 1 --threads 1 ";
    const json exact = report(flow + "--method direct");
    for (const char* method : {"schwarz --set solver.overlap=0", "schwarz", "acm1", "acm2", "asc"}) {
        const json run = report(flow + "--parts 8 --method " + method);
        EXPECT_EQ(run["converged"], true);
        EXPECT_EQ(run["parts"], 8);
        EXPECT_EQ(run["steps"], exact["steps"]) << method;
        EXPECT_GT(run["iterations"], exact["iterations"]) << method;
        EXPECT_NEAR(run["lift"], exact["lift"], 1e-6) << method;
        EXPECT_NEAR(run["drag"], exact["drag"], 1e-6) << method;
        EXPECT_LE(run["residual"], 1e-6);
    }
}

TEST_F(Program, AFlowDoesNotDependOnTheThreads) {
    const json one = report("euler naca --fineness 1 --order 2 --reduction 1e-2 --threads 1");
    const json three = report("euler naca --fineness 1 --order 2 --reduction 1e-2 --threads 3");
    EXPECT_EQ(three["threads"], 3);
    EXPECT_EQ(one["history"], three["history"]);
}

TEST_F(Program, ReadsAFlowsMeshAndItsWalls) {
    folder.write("square.su2", square_su2);
    expect_failure(2, "euler square.su2", "none of the markers floor, rest is open");
    const json along = report("euler square.su2 --wall floor");
    EXPECT_EQ(along["markers"], json({{"floor", "wall"}, {"rest", "open"}}));
    EXPECT_EQ(along["steps"], 0);
    // A stream that strikes the floor presses it down.
    const json against = report("euler square.su2 --open rest --mach 2 --alpha -5");
    EXPECT_LT(against["lift"], -0.01);
    EXPECT_DOUBLE_EQ(report("euler square.su2 --open rest --mach 2 --alpha -5 --area 2")["lift"],
                     against["lift"].get<double>() / 2);
}

TEST_F(Program, WritesAFlowAndItsPicture) {
    const Outcome outcome = run("euler ramp --fineness 1 -o ramp.vtu --plot ramp.svg");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(contains(outcome.out, "Mach 2,"));
    EXPECT_TRUE(contains(folder.read("ramp.vtu"), "pressure_coefficient"));
    EXPECT_TRUE(contains(folder.read("ramp.svg"), "<svg"));
}

TEST_F(Program, NamesWhyAFlowDidNotConverge) {
    for (const auto& [flags, reason] : {std::pair("--max-steps 2", "max-steps"),
                                        {"--max-iterations 0", "linear-solver"},
                                        {"--mach 6 --alpha 45", "vacuum"}}) {
        const Outcome outcome = run(fmt::format("euler naca --fineness 1 --json {}", flags));
        EXPECT_EQ(outcome.status, 1);
        EXPECT_TRUE(contains(outcome.err, fmt::format("did not converge ({})", reason)));
        EXPECT_EQ(json::parse(outcome.out)["converged"], false);
    }
}

TEST_F(Program, RefusesAFlowThatMakesNoSense) {
    folder.write("square.su2", square_su2);
    const std::string flow = "euler naca --fineness 1 ";
    expect_failure(2, flow + "--mach 0", "--mach must be positive");
    expect_failure(2, flow + "--mach nan", "is not a number");
    expect_failure(2, flow + "--mach 1e9", "the Mach number must be from");
    expect_failure(2, flow + "--alpha 400", "the angle of attack");
    expect_failure(2, flow + "--wall wing", "no marker 'wing'; it has airfoil, farfield");
    expect_failure(2, flow + "--wall airfoil --open airfoil", "both a wall and open");
    expect_failure(2, flow + "--up z", "in three dimensions");
    expect_failure(2, flow + "--dimension 3", "is for the ramp");
    expect_failure(2, flow + "--method balancing", "does not suit a flow");
    expect_failure(2, flow + "--parts 0", "--parts");
    expect_failure(2, flow + "--plot flow.gif", "flow.gif");
    expect_failure(3, flow + "-o missing/flow.vtu", "missing");
    expect_failure(2, "euler nacca", "naca, ramp and wing");
    expect_failure(2, "euler square.su2 -o square.su2", "would overwrite");
}

TEST_F(Program, StudiesThePapersPreconditionersOnFlows) {
    const json rows = report("study euler --small --threads 1");
    ASSERT_EQ(rows.size(), 4 * (4 + 5));
    const auto iterations = [&](const std::string& method, int parts) {
        return std::ranges::find_if(rows,
                                    [&](const json& row) { return row["method"] == method && row["parts"] == parts; })
            ->at("iterations")
            .get<double>();
    };
    for (const int parts : {4, 8, 16, 32}) {
        EXPECT_LT(iterations("sw2", parts), iterations("sw1", parts));
        EXPECT_LT(iterations("ASC-5", parts), iterations("sw1", parts));
        EXPECT_LT(iterations("ACM,2", parts), iterations("P_S", parts));
    }
    EXPECT_GT(iterations("sw1", 32), iterations("sw1", 4));
    EXPECT_EQ(rows[1]["ratio"], iterations("sw2", 4) / iterations("sw1", 4));
    EXPECT_EQ(rows[1]["published_ratio"], 454.0 / 487);
}

}  // namespace
}  // namespace lumr
