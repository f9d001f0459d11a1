// Fields from text tables and ESRI grids, and the keys that all formats share.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include <lumr/io/reports/report.hpp>

#include "io/fields/fields_on_axes.hpp"

namespace lumr {
namespace {

using testing::HasSubstr;
using TableField = test::FieldsOnAxes;
using EsriField = test::FieldFiles;
using MissingData = test::FieldFiles;
using FieldReport = test::FieldFiles;

constexpr auto standard_rows = "11 12 13 14\n25 26 27 28\n";
constexpr auto standard_esri = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n";

/// The standard picture with a line for each cell. In `line`, {0} is x, {1} is y, {2} the value and {3} counts.
std::string standard_points(const std::string& header, const std::string& line) {
    std::string text = header + '\n';
    for (int i = 0; i < 8; ++i) {
        text += fmt::format(fmt::runtime(line + '\n'), i % 4 + 0.5, i < 4 ? 1.5 : 0.5, i + (i < 4 ? 11 : 21), i);
    }
    return text;
}

TEST_F(TableField, LeavesOutTheLabelsThatPandasAndRWrite) {
    for (const char* text :
         {",0,1,2,3\n0,11,12,13,14\n1,25,26,27,28\n", ",a,b,c,d\n7,11,12,13,14\n3,25,26,27,28\n",
          "\t0\t1\t2\t3\n0\t11\t12\t13\t14\n1\t25\t26\t27\t28\n", "   0  1  2  3\n0 11 12 13 14\n1 25 26 27 28\n",
          ";1;2;3;4\n1;11;12;13;14\n2;25;26;27;28\n", "row,a,b,c,d\n1,11,12,13,14\n2,25,26,27,28\n",
          "a,b,c,d,ID\n11,12,13,14,1\n25,26,27,28,2\n", ",Unnamed: 0,a,b,c,d\n0,0,11,12,13,14\n1,1,25,26,27,28\n",
          ",0,1,2,3,\n0,11,12,13,14,\n1,25,26,27,28,\n",
          "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",11,12,13,14\n\"2\",25,26,27,28\n",
          "\"a\" \"b\" \"c\" \"d\"\n\"1\" 11 12 13 14\n\"2\" 25 26 27 28\n",
          "y,0.5,1.5,2.5,3.5\n0.5,25,26,27,28\n1.5,11,12,13,14\n",
          "x\\y,0.5,1.5\n0.5,25,11\n1.5,26,12\n2.5,27,13\n3.5,28,14\n"}) {
        const ProblemFile file = read_bytes(text);
        EXPECT_EQ(picture(file), standard) << text;
        EXPECT_EQ(warnings(file), "") << text;
    }
}

TEST_F(TableField, TakesNeitherALostCellNorATitleForLabels) {
    EXPECT_THAT(refusal([&] { return read_bytes(",2,3\n4,5,6\n"); }), HasSubstr("data:1: cell 1 is empty"));
    EXPECT_THAT(refusal([&] { return read_bytes(",1,2\n4,5,6\n"); }), HasSubstr("data:1: cell 1 is empty"));
    for (const char* text : {"Survey\n1,7\n2,8\n", "# x direction\n1 7\n2 8\n", "x_speed,k\n1,7\n2,8\n"}) {
        EXPECT_EQ(picture(read_bytes(text)), (Picture{1, 1, 7, 7, 2, 2, 8, 8})) << text;
    }
}

TEST_F(TableField, FindsCoordinateColumnsByTheirNames) {
    const std::vector<std::array<std::string, 3>> cases{{"x,y,k", "{0},{1},{2}", ""},
                                                        {"perm;Y (m);X (m)", "{2};{1};{0}", ""},
                                                        {"x,y,k\nm,m,mD", "{0},{1},{2}", ""},
                                                        {"X Y Z", "{0} {1} {2}", ""},
                                                        {"# lat lon k", "{1} {0} {2}", ""},
                                                        {",x,y,v", "{3},{0},{1},{2}", ""},
                                                        {"x,y,z,v", "{0},{1},9,{2}", ""},
                                                        {"x,y,phi,k", "{0},{1},{3},{2}", ""},
                                                        {"x,y,a,k", "{0},{1},{2},{3}", "column = 'a'"},
                                                        {"x,y,k", "{0},{1},{2}", "shape = [4, 2]"}};
    for (const auto& [header, line, keys] : cases) {
        const ProblemFile file = read_bytes(standard_points(header, line), keys);
        EXPECT_EQ(picture(file), standard) << header;
        EXPECT_EQ(warnings(file), "") << header;
    }
    EXPECT_EQ(picture(read_bytes("x,k\n3,7\n1,5\n")), (Picture{5, 5, 7, 7, 5, 5, 7, 7}));
}

TEST_F(TableField, GivesEachPlaceItsNearestPointWhateverTheOrderOfRowsAndColumns) {
    std::mt19937 random(1989);
    const auto uniform = [&](double high) { return std::uniform_real_distribution(0.0, high)(random); };
    for (int trial = 0; trial < 40; ++trial) {
        std::vector<double> xs{0, 4};
        std::vector<double> ys{0, 2};
        for (auto more = random() % 5; more > 0; --more) xs.push_back(uniform(4));
        for (auto more = random() % 5; more > 0; --more) ys.push_back(uniform(2));
        std::vector<std::array<double, 3>> points;
        for (const double x : xs) {
            for (const double y : ys) points.push_back({x, y, uniform(1)});
        }
        std::array<std::size_t, 3> order{0, 1, 2};
        std::ranges::shuffle(order, random);
        std::ranges::shuffle(points, random);
        const auto line = [&](const auto& cells) {
            return fmt::format("{},{},{}\n", cells[order[0]], cells[order[1]], cells[order[2]]);
        };
        std::string text = line("xyv");
        for (const auto& point : points) text += line(point);

        const Coefficient f = read_bytes(text).problem.equation.f;
        for (int probe = 0; probe < 20; ++probe) {
            const double x = uniform(4);
            const double y = uniform(2);
            const auto distance = [&](const auto& point) { return std::hypot(point[0] - x, point[1] - y); };
            ASSERT_EQ(f(x, y), std::ranges::min(points, {}, distance)[2]) << text;
        }
    }
}

TEST_F(TableField, ReachesTheDomainsEndsDespiteRoundedCoordinates) {
    const Coefficient f = read_bytes("x,k\n0.667,1\n2,2\n3.333,3\n").problem.equation.f;
    EXPECT_EQ((Picture{f(0, 0), f(4, 2)}), (Picture{1, 3}));
    EXPECT_THAT(refusal([&] { return picture(read_bytes("x,k\n0.5,1\n1.5,2\n2.5,3\n")); }), HasSubstr("is outside"));
}

TEST_F(TableField, RefusesPointsThatDoNotSayOneThing) {
    std::string scattered = "x,y,k\n";
    for (int i = 0; i < 20; ++i) scattered += fmt::format("{},{},1\n", i, i * i);
    const std::vector<std::pair<std::string, std::string>> cases{
        {scattered, "points are scattered"},
        {"x,y,k\n0,0,1\n1,0,2\n0,0,3\n", "rows 1 and 3 of its numbers are at the same point"},
        {standard_points("x,y,a,b", "{0},{1},{2},{3}"), "columns 'a', 'b'; choose one with column"},
        {standard_points("x,y,lon,k", "{0},{1},{0},{2}"), "both 'x' and 'lon' could be x"},
        {"x,y,z,k\n0,0,0,1\n1,1,1,2\n", "2 x 2 x 2 cells in 3 dimensions"}};
    for (const auto& each : cases) EXPECT_THAT(refusal([&] { return read_bytes(each.first); }), HasSubstr(each.second));
}

TEST_F(TableField, IsOneListUnderShapeHoweverItsLinesAreBroken) {
    for (const char* text : {"11 12\n13 14\n25 26\n27 28\n", "11 12 13\n14 25 26\n27 28\n", "11,12,13,14,25,26,27,28",
                             "-- rock\nPERMX\n11 12 13 14 25\n26 27 28\n/\n", "0,11,12,13,14\n1,25,26,27,28\n"}) {
        EXPECT_EQ(picture(read_bytes(text, "shape = [4, 2]")), standard) << text;
    }
    EXPECT_THAT(refusal([&] { return read_bytes("1 2 3\n4 5\n"); }), HasSubstr("give shape"));
    EXPECT_THAT(refusal([&] { return read_bytes(standard_rows, "shape = [3, 3]"); }),
                HasSubstr("it has 8 values, but shape = [3, 3] needs 9"));
}

TEST_F(TableField, MayHaveItsFirstRowAtTheBottomUnlessItsCoordinatesDecide) {
    EXPECT_EQ(picture(read_bytes("25 26 27 28\n11 12 13 14\n", "first_row = 'bottom'")), standard);
    const ProblemFile grid = read_bytes(std::string(standard_esri) + standard_rows, "first_row = 'bottom'");
    EXPECT_EQ(picture(grid), standard);
    EXPECT_THAT(warnings(grid), HasSubstr("first_row is ignored"));
}

TEST_F(TableField, StaysAPictureButSaysWhatElseItCouldBeUntilAKeySettlesIt) {
    const std::vector<std::array<std::string, 3>> cases{
        {standard_points("", "{0},{1},{2}"), "look like coordinates", "shape = [3, 8]"},
        {"row,col,k\n1,1,5\n1,2,6\n2,1,7\n2,2,8\n", "look like coordinates", "shape = [3, 4]"},
        {"0,11,12,13,14\n1,25,26,27,28\n", "looks like an index", "shape = [5, 2]"},
        {"0,1,2,3\n11,12,13,14\n25,26,27,28\n", "looks like a header", "shape = [4, 3]"},
        {"11 12\n13 14\n25 26\n27 28\n", "one list with x fastest, add shape = [4, 2]", "shape = [2, 4]"},
        {"x,y\n3,4\n", "names only coordinates", "shape = [2, 1]"},
        {"5 -9999\n", "add nodata = -9999", "nodata = nan"}};
    for (const auto& [text, doubt, key] : cases) {
        const ProblemFile doubted = read_bytes(text);
        EXPECT_THAT(warnings(doubted), testing::AllOf(HasSubstr(doubt), HasSubstr(key)));
        const ProblemFile settled = read(key);
        EXPECT_EQ(warnings(settled), "");
        EXPECT_EQ(picture(doubted), picture(settled));
    }
    for (const char* text : {standard_rows, "1\n2\n", "1 4\n1 4\n", "1,2,3\n4,5,6\n", "1 2 3 4 5 6 7 8"}) {
        EXPECT_EQ(warnings(read_bytes(text)), "") << text;
    }
}

/// The standard block with a line for each cell, in no order. In `line`, {0} is x, {1} y, {2} z and {3} the value.
std::string block_points(const std::string& header, const std::string& line) {
    std::string text = header + '\n';
    for (int i = 0; i < 24; ++i) {
        const int cell = i * 7 % 24;
        const std::array at{cell % 4, cell / 4 % 2, cell / 8};
        text += fmt::format(fmt::runtime(line + '\n'), at[0] + 0.5, at[1] + 0.5, at[2] + 0.5,
                            111 + at[0] + 10 * at[1] + 100 * at[2]);
    }
    return text;
}

TEST_F(TableField, InThreeDimensionsHasCoordinateColumnsOrAShape) {
    axes = three_axes;
    const std::vector<std::pair<std::string, std::string>> cases{
        {block_points("x,y,z,value", "{0},{1},{2},{3}"), ""},
        {block_points("Z [m];perm;X [m];Y [m]", "{2};{3};{0};{1}"), ""},
        {block_points("x y z phi K", "{0} {1} {2} 0.3 {3}"), "shape = [4, 2, 3]"},
        {fmt::format("{}", fmt::join(standard_block(), "\n")), "shape = [4, 2, 3]"},
        {fmt::format("PERMX\n{}\n/", fmt::join(standard_block(), " ")), "shape = [4, 2, 3]"}};
    for (const auto& [text, keys] : cases) {
        const ProblemFile file = read_bytes(text, keys);
        EXPECT_EQ(block(file), standard_block()) << text;
        EXPECT_EQ(warnings(file), "") << text;
    }
    EXPECT_THAT(refusal([&] { return read("shape = [4, 6]"); }), HasSubstr("[nx, ny, nz]"));
    EXPECT_THAT(refusal([&] { return read_bytes(block_points("x,y,z", "{0},{1},{2}")); }),
                HasSubstr("add a column of values"));
    const Coefficient layers = read_bytes("z,k\n0.75,5\n2.25,7\n").problem.equation.f;
    EXPECT_EQ((Picture{layers(4, 2, 1.4), layers(0, 0, 1.6)}), (Picture{5, 7}));
}

TEST_F(TableField, InThreeDimensionsIsNeverTakenForOneLayerInSilence) {
    axes = three_axes;
    EXPECT_THAT(warnings(read_bytes(block_points("", "{0},{1},{2},{3}"))), HasSubstr("as in x,y,z,value"));
    EXPECT_THAT(warnings(read_bytes(fmt::format("{}", fmt::join(standard_block(), "\n")))),
                HasSubstr("add shape = [nx, ny, nz]"));
    const ProblemFile doubted = read_bytes(standard_rows);
    EXPECT_THAT(warnings(doubted), HasSubstr("add shape = [4, 2, 1] and first_row = \"top\""));
    const ProblemFile settled = read("shape = [4, 2, 1]\nfirst_row = 'top'");
    EXPECT_EQ(warnings(settled), "");
    EXPECT_EQ(block(doubted), block(settled));
}

TEST_F(TableField, InOneDimensionIsARowAColumnOrHasAColumnX) {
    axes = one_axis;
    for (const char* text : {"5 7\n", "5\n7\n", "k\n5\n7\n", "x,k\n3,7\n1,5\n", "x,y\n3,7\n1,5\n"}) {
        const ProblemFile file = read_bytes(text);
        const Coefficient& f = file.problem.equation.f;
        EXPECT_EQ((Picture{f.at({1.9, 0, 0}, 1), f.at({2.1, 0, 0}, 1)}), (Picture{5, 7})) << text;
        EXPECT_EQ(warnings(file), "") << text;
    }
    EXPECT_THAT(refusal([&] { return read_bytes("1,5\n3,7\n"); }), HasSubstr("as in x,value"));
}

TEST_F(EsriField, LiesWhereItsHeaderSays) {
    for (const char* text :
         {"NCOLS 4\r\nNROWS 2\r\nXLLCENTER 0.5\r\nYLLCENTER 0.5\r\nCELLSIZE 1\r\n11 12 13\r\n14 25 26 27 28",
          "nrows 3\nncols 5\ncellsize 1\nxllcorner -1\nyllcorner 0\n9 9 9 9 9\n9 11 12 13 14\n9 25 26 27 28\n",
          "ncols\t4\nnrows\t4\nxllcorner\t0\nyllcenter\t0,25\ndx\t1\ndy\t0,5\n11 12 13 14\n11,0 12 13 14\n"
          "25 26 27 28\n25 26 27 28\n"}) {
        EXPECT_EQ(picture(read_bytes(text)), standard) << text;
    }
}

TEST_F(EsriField, IsStretchedToTheKeysXAndY) {
    const auto far_away = std::string("ncols 4\nnrows 2\nxllcorner 5e5\nyllcorner 4e6\ncellsize 30\n") + standard_rows;
    EXPECT_THAT(refusal([&] { return picture(read_bytes(far_away)); }), HasSubstr("extent [500000, 500120]"));
    EXPECT_EQ(picture(read("x = [0, 4]\ny = [0, 2]")), standard);
    EXPECT_THAT(warnings(read("skip_lines = 5")), HasSubstr("passes over its ESRI header"));
}

TEST_F(EsriField, NamesWhatIsWrongWithItsHeader) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {std::string(standard_esri) + "1 2 3", "promises 4 x 2 values, but 3 follow"},
        {"ncols 1\nnrows 1\nxllcorner 0\ncellsize 1\n5", "one of yllcorner and yllcenter"},
        {"ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 0\n5", "data:5: cellsize must be positive"},
        {"ncols 1.5\nnrows 1\ncellsize 1\n5", "data:1: ncols must be a whole number"}};
    for (const auto& each : cases) EXPECT_THAT(refusal([&] { return read_bytes(each.first); }), HasSubstr(each.second));
}

TEST_F(MissingData, AreAnErrorOnlyAtTheirOwnCells) {
    const std::string esri = standard_esri;
    const std::vector<std::pair<std::string, std::string>> cases{
        {esri + "NODATA_value -1\n11 12 13 -1\n25 26 27 28", ""},
        {esri + "NODATA_value nan\n11 12 13 nan\n25 26 27 28", ""},
        {esri + "NODATA_value -3.40282e38\n11 12 13 -3.402823466e38\n25 26 27 28", ""},
        {esri + "11 12 13 -9999\n25 26 27 28", ""},
        {"11 12 13 0\n25 26 27 28", "nodata = 0"},
        {"11 12 13 NA\n25 26 27 28", "nodata = nan"},
        {"x,y,k\n.5,1.5,11\n1.5,1.5,12\n2.5,1.5,13\n.5,.5,25\n1.5,.5,26\n2.5,.5,27\n3.5,.5,28", ""}};
    for (const auto& [text, keys] : cases) {
        const ProblemFile file = read_bytes(text, keys);
        const Coefficient& f = file.problem.equation.f;
        EXPECT_THAT(refusal([&] { return f(3.5, 1.5); }), HasSubstr("has no data at (3.5, 1.5)")) << text;
        // The cell's outline may be the boundary of a hole.
        EXPECT_EQ((Picture{f(3, 1.5), f(3.5, 1), f(3, 1), f(4, 1)}), (Picture{13, 28, 13, 28})) << text;
        EXPECT_EQ(file.fields.at(0).nodata_cells, 1U);
        EXPECT_EQ(picture(read(keys + "\nfill = 14")), standard) << text;
    }
}

TEST_F(MissingData, DoNoHarmInABranchThatIsNotTakenButNeverPassUnseen) {
    folder.write("data", "11 12 13 -1\n25 26 27 28");
    const auto along_top = [&](const std::string& formula) {
        Picture values(3);
        read("nodata = -1", formula).problem.equation.f.evaluate(Picture{0.5, 3.5, 2.5}, Picture(3, 1.5), values);
        return values;
    };
    EXPECT_EQ(along_top("x < 3 ? 2 * K : y"), (Picture{22, 1.5, 26}));
    EXPECT_EQ(along_top("x > 3 ? 7 : K"), (Picture{11, 7, 13}));
    EXPECT_EQ(along_top("x < 3 && K > 12"), (Picture{0, 0, 1}));
    EXPECT_EQ(along_top("x > 3 || K > 12"), (Picture{0, 1, 1}));
    for (const char* test_for_gaps : {"K > 0 ? K : 1", "K == -1 ? 1 : K", "0 > K ? 1 : K", "max(K, 1)"})
        EXPECT_EQ(along_top(test_for_gaps), (Picture{11, 1, 13})) << test_for_gaps;
    for (const char* formula : {"K > 12 ? K : 1", "max(K, 12)", "K < 0 ? K : 1", "x > 3 ? K : 1", "x > 3 && K < 99"}) {
        EXPECT_THAT(refusal([&] { return along_top(formula); }), HasSubstr("no data at (3.5, 1.5)")) << formula;
    }
}

TEST_F(FieldReport, GivesShapeExtentRangeAndWarnings) {
    const RunReport run{.fields = read_bytes("11 -1\n13 14\n25 26\n27 28\n", "nodata = -1").fields};
    EXPECT_THAT(summary(run),
                HasSubstr("2x4 cells on [0, 4] x [0, 2], from 11 to 28, 1 without data (table, first row on top)"));
    std::string json = to_json(run);
    EXPECT_THAT(json, HasSubstr("oblong cells"));
    std::erase_if(json, [](char c) { return c == ' ' || c == '\n'; });
    EXPECT_THAT(json,
                HasSubstr(R"("shape":[2,4],"extent":[[0.0,4.0],[0.0,2.0]],"min":11.0,"max":28.0,"nodata_cells":1)"));
}

TEST(NoBreakSpaces, AreBlanksInTomlButStayInItsStrings) {
    const ProblemFile file = parse_problem(
        "title\u00a0=\u00a0\"20\u00a0\\\"C\u00a0\" # it's\n\u00a0[domain]\nx\u202f= [0,\u00a03]\u00a0\ny = [0, 1]",
        "p.toml", {{"domain.y", "[0,\u00a05]"}});
    EXPECT_EQ(file.title, "20\u00a0\"C\u00a0");
    EXPECT_EQ(file.tessellation.x_lines().back(), 3);
    EXPECT_EQ(file.tessellation.y_lines().back(), 5);
}

}  // namespace
}  // namespace lumr
