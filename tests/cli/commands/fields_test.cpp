// Fields as the program reads and reports them. Each file means k = 10 on the left half and 40 on the right.
#include "support/program.hpp"

namespace lumr {
namespace {

class LayeredField : public Program {
protected:
    void SetUp() override {
        folder.write("p.toml", R"(fields.K.file = "k"
domain = {x = [0, 4], y = [0, 2], cells = 24}
equation.k = "K"
boundary = [{flux = 0}, {side = "left", value = 1}, {side = "right", value = 0, name = "out"}]
)");
    }

    json solved(const std::string& data, const std::string& flags = "") {
        folder.write("k", data);
        return report("solve p.toml --tol 1e-12 " + flags);
    }

    static double flow(const json& result) { return result["outflow"]["out"].get<double>(); }
};

TEST_F(LayeredField, CarriesTheFlowOfResistancesInSeries) {
    const std::string esri = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n10 10 40 40\n10 10 40 40\n";
    for (const std::string data : {"x,y,k\n1,.5,10\n3,.5,40\n1,1.5,10\n3,1.5,40\n", ",0,1\n0,10,40\n", esri.c_str()}) {
        const json result = solved(data);
        EXPECT_NEAR(flow(result), 2 / (2.0 / 10 + 2.0 / 40), 1e-8) << data;
        EXPECT_EQ(result["fields"]["K"]["max"], 40);
    }
    EXPECT_NEAR(flow(solved(esri, "--set 'domain.x=[0,2]'")), 10, 1e-8);
}

TEST_F(LayeredField, WarnsOfAWrappedListUntilShapeIsGiven) {
    const std::string wrapped = "10 10\n40 40\n10 10\n40 40\n";
    EXPECT_EQ(solved(wrapped)["warnings"].size(), 1U);
    EXPECT_TRUE(contains(run("solve p.toml").err, "add shape = [4, 2]"));
    const json result = solved(wrapped, "--set 'fields.K.shape=[4,2]'");
    EXPECT_NEAR(flow(result), 8, 1e-8);
    EXPECT_EQ(result["warnings"].size(), 0U);
}

TEST_F(LayeredField, CarriesTheFlowOfItsCrossSectionInOneAndThreeDimensions) {
    const std::string block = "--cells 4 --set 'domain.z=[0,3]'";
    const std::string points = "z,y,x,k\n1,1,1,10\n1,1,3,40\n2,1,1,10\n2,1,3,40\n";
    EXPECT_NEAR(flow(solved(points, block + " --set 'fields.K.z=[0,3]'")), 2 * 3 * 4, 1e-8);
    const json result = solved("10 40 10\n40 10 40\n", block + " --set 'fields.K.shape=[2,1,3]'");
    EXPECT_NEAR(flow(result), 2 * 3 * 4, 1e-8);
    EXPECT_EQ(result["fields"]["K"]["shape"], json({2, 1, 3}));
    EXPECT_NEAR(flow(solved("10\n40\n", "--set 'domain={x=[0,4]}'")), 4, 1e-8);
}

TEST_F(LayeredField, MayLackDataInAHoleButNotInTheDomain) {
    const std::string data = "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ndx 2\ndy 1\n-9999 -9999\n10 40\n";
    EXPECT_NEAR(flow(solved(data, "--set 'domain.map=\".\\n0\"' --set equation.f=0*K")), 4, 1e-8);
    expect_failure(2, "solve p.toml", "k has no data at");
}

}  // namespace
}  // namespace lumr
