// The problem files under examples/ give the values that their comments state.
#include <array>
#include <fstream>

#include "support/program.hpp"

namespace lumr {
namespace {

class Example : public Program {
protected:
    json solved(const std::string& name, const std::string& flags = "") {
        return report("solve '" LUMR_EXAMPLES "/" + name + ".toml' " + flags);
    }
};

double number(const json& report, const char* path) {
    return report.at(json::json_pointer(path)).get<double>();
}

TEST_F(Example, TorsionMatchesTheSeries) {
    const json result = solved("torsion");
    EXPECT_NEAR(number(result, "/probes/0/u"), 0.1473427, 3e-6);
    EXPECT_NEAR(2 * number(result, "/integral"), 0.1405770, 1e-5);
    EXPECT_NEAR(number(result, "/outflow/surface"), 2, 1e-6);
}

TEST_F(Example, TwoLayerWallHasItsResistancesInSeries) {
    const json result = solved("two-layer-wall", "--tol 1e-12");
    const double flow = 30 / (1.0 / 8 + 0.2 / 0.8 + 0.1 / 0.04 + 1.0 / 25);
    EXPECT_NEAR(number(result, "/outflow/outside"), flow, 1e-8);
    EXPECT_NEAR(number(result, "/outflow/inside"), -flow, 1e-8);
    EXPECT_NEAR(number(result, "/probes/0/u"), 20 - flow * (1.0 / 8 + 0.2 / 0.8), 1e-8);
}

TEST_F(Example, Iso10211MatchesTheSeries) {
    EXPECT_NEAR(number(solved("iso-10211-case-1"), "/probes/0/u"), 9.658, 1e-3);
}

TEST_F(Example, CooledPlateMeetsNafemsT4) {
    const json result = solved("nafems-t4");
    EXPECT_NEAR(number(result, "/probes/0/u"), 18.25, 0.005);
    EXPECT_GT(number(result, "/outflow/air"), 0);
}

TEST_F(Example, NonlinearAndTransientOnesMeetTheirReferences) {
    EXPECT_NEAR(number(solved("nafems-t3"), "/probes/0/u"), 36.603, 5e-4);
    EXPECT_NEAR(number(solved("nafems-t2"), "/probes/0/u"), 926.97, 5e-3);
    EXPECT_NEAR(number(solved("bratu"), "/probes/0/u"), 0.0781010, 5e-8);
    EXPECT_NEAR(number(solved("quenched-sphere"), "/probes/0/u"), 321.79, 5e-3);
}

TEST_F(Example, StirringLosesNoDye) {
    const json result = solved("stirred-dye");
    EXPECT_NEAR(number(result, "/integral"), number(result, "/times/0/integral"), 1e-15);
}

TEST_F(Example, WeldedPlateStoresAllThatTheTorchGives) {
    constexpr double thickness = 0.002;
    EXPECT_NEAR(number(solved("welding-spot"), "/totals/stored") * thickness, 9600, 1e-3);
}

TEST_F(Example, IceMeltsAsInNeumannsSolution) {
    EXPECT_NEAR(number(solved("melting-ice"), "/probes/0/u"), 10.016, 0.01);
}

TEST_F(Example, PipesFinCoolsAsAThinOneWould) {
    constexpr double air = 20;
    const json result = solved("pipe-fin");
    EXPECT_NEAR((number(result, "/probes/1/u") - air) / (number(result, "/probes/0/u") - air), 0.657, 0.003);
}

TEST_F(Example, IronBarThroughInsulationMeetsTheStandard) {
    const json result = solved("iso-10211-case-4");
    EXPECT_NEAR(number(result, "/outflow/cold"), 0.540, 0.0054);
    EXPECT_NEAR(number(result, "/outflow/warm"), -number(result, "/outflow/cold"), 1e-6);
    EXPECT_NEAR(number(result, "/probes/0/u"), 0.805, 0.005);
}

TEST_F(Example, BoundaryLayerOvershootsOnlyWithCentralDifferences) {
    const json result = solved("boundary-layer");
    EXPECT_GE(number(result, "/min"), -1e-8);
    EXPECT_LE(number(result, "/max"), 1 + 1e-8);
    EXPECT_LE(number(result, "/error_max"), 1e-7);
    EXPECT_LT(number(solved("boundary-layer", "--set solver.convection=central"), "/min"), -0.1);
}

TEST_F(Example, FlowThroughThePermeabilityFieldBalancesWithinItsBounds) {
    constexpr double cell_aspect = (40.0 / 8) / (200.0 / 16);
    std::ifstream data(LUMR_EXAMPLES "/permeability.csv");
    data.ignore(200, '\n');
    double sealed_rows = 0;
    std::array<double, 16> column_conductances{};
    for (int row = 0; row < 8; ++row) {
        double resistance = 0;
        for (double& column : column_conductances) {
            double k = 0;
            ASSERT_TRUE(data >> k);
            data.ignore();
            resistance += 1 / (k * cell_aspect);
            column += k * cell_aspect;
        }
        sealed_rows += 1 / resistance;
    }
    double column_resistances = 0;
    for (const double each : column_conductances) column_resistances += 1 / each;

    const json result = solved("permeability");
    const double flow = number(result, "/outflow/outlet");
    EXPECT_NEAR(number(result, "/outflow/inlet"), -flow, 1e-5 * flow);
    EXPECT_GT(flow, sealed_rows);
    EXPECT_LT(flow, 1 / column_resistances);
}

TEST_F(Program, NoOutputTakesThePlaceOfAFieldsData) {
    folder.write("k.csv", "1,2\n3,4\n");
    for (const std::string command :
         {"solve bowl.toml -o", "study refine bowl.toml --csv", "study compare bowl.toml --csv"}) {
        expect_failure(2, command + " ./k.csv --set fields.k.file=k.csv", "would overwrite k.csv");
    }
    EXPECT_EQ(folder.read("k.csv"), "1,2\n3,4\n");
}

TEST_F(Program, PlotsAStoredResultWhoseFieldFileIsGone) {
    folder.write("k.csv", "1,2\n3,4\n");
    const std::string plot = " --plot-kind error";
    ASSERT_EQ(run("solve bowl.toml --set fields.k.file=k.csv --set equation.k=k -o u.h5 --plot a.png" + plot).status,
              0);
    ASSERT_EQ(run("plot u.h5 -o b.png" + plot, "rm k.csv").status, 0);
    EXPECT_TRUE(folder.read("a.png") == folder.read("b.png"));
    expect_failure(3, "solve bowl.toml --set fields.k.file=k.csv", "fields.k: cannot read k.csv");
}

}  // namespace
}  // namespace lumr
