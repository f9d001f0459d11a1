// Problem files in one and three dimensions, and their holes and refinements.
#include <gmock/gmock.h>

#include <lumr/core/error.hpp>
#include <lumr/io/problem_file.hpp>

namespace lumr {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

/// `lines` start at line 5, and within [domain], so that they may add keys to it.
ProblemFile file_in(int dimension, const std::string& lines) {
    const std::array axes{"x = [0, 4]\n\n\n", "x = [0, 4]\ny = [0, 2]\n\n", "x = [0, 4]\ny = [0, 2]\nz = [0, 3]\n"};
    return parse_problem(std::string("[domain]\n") + axes.at(dimension - 1) + lines, "p.toml");
}

std::string refusal_in(int dimension, const std::string& lines) {
    try {
        file_in(dimension, lines);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

TEST(ProblemFile, WithZHasThreeOfEverything) {
    const ProblemFile file = file_in(3, R"(tiles = [4, 2, 2]
cells = "2x3x4"
map = ["00\n01", "2.\n00"]
[equation]
k = [1, 2, "z"]
b = [4, 5, "x * y * z"]
[[region]]
where = "z > 1"
k = 7
[output]
probes = [[1, 2, 3]])");
    EXPECT_THAT(file.tessellation.maps(), ElementsAre("0000\n0011\n", "22..\n0000\n"));
    EXPECT_EQ(file.tessellation.level_at({3, 0, 0}), 1);
    EXPECT_EQ(file.tessellation.level_at({0, 1, 1}), 2);
    EXPECT_THAT(file.tessellation.lines(2), ElementsAre(0, 1.5, 3));
    EXPECT_EQ(file.tessellation.cell_counts(), (Index{2, 3, 4}));
    const Conductivity& k = file.problem.equation.k;
    const Velocity& b = file.problem.equation.b;
    EXPECT_THAT((std::vector{k[0](1, 2, 3), k[1](1, 2, 3), k[2](1, 2, 3), b[0](1, 2, 3), b[1](1, 2, 3), b[2](1, 2, 3)}),
                ElementsAre(1, 2, 3, 4, 5, 6));
    EXPECT_EQ(file.problem.regions.at(0).k.value()[2](0, 0, 0), 7);
    EXPECT_THAT(file.probe_positions, ElementsAre(Position{1, 2, 3}));
}

TEST(ProblemFile, WithZTakesOnePictureForEveryLayer) {
    EXPECT_THAT(file_in(3, "tiles = 2\nmap = \"0.\\n10\"").tessellation.maps(), ElementsAre("0.\n10\n", "0.\n10\n"));
}

TEST(ProblemFile, WithoutYHasOneDimensionAndNeedsNoBrackets) {
    for (const char* rest :
         {"tiles = 6\ncells = 5\n[equation]\nk = 2\nb = '3 * x'\n[output]\nprobes = [1, 4]",
          "tiles = [6]\ncells = [5]\n[equation]\nk = [2]\nb = ['3 * x']\n[output]\nprobes = [[1], [4]]"}) {
        const ProblemFile file = file_in(1, std::string("map = '0.1'\n") + rest);
        EXPECT_THAT(file.tessellation.levels(), ElementsAre(0, 0, -1, -1, 1, 1));
        EXPECT_EQ(file.tessellation.cell_counts(), (Index{5, 0, 0}));
        EXPECT_EQ(file.problem.equation.k[0].constant(), 2);
        EXPECT_EQ(file.problem.equation.b[0].at({2, 0, 0}, 1), 6);
        EXPECT_THAT(file.probe_positions, ElementsAre(Position{1, 0, 0}, Position{4, 0, 0}));
    }
}

TEST(ProblemFile, NamesSidesByTheirNormalsInAnyDimension) {
    const auto sides = [](int dimension, const std::string& list) {
        return file_in(dimension, "[[boundary]]\nvalue = 0\nside = " + list).problem.boundary.at(0).sides;
    };
    EXPECT_THAT(sides(1, "['-x', 'right']"), ElementsAre(Side::left, Side::right));
    EXPECT_THAT(sides(2, "['+x', '-y', '+Y']"), ElementsAre(Side::right, Side::bottom, Side::top));
    EXPECT_THAT(sides(3, "['left', '+y', '-z', '+z']"),
                ElementsAre(Side::left, Side::top, Side::minus_z, Side::plus_z));
}

TEST(ProblemFile, RefusesWhatDoesNotFitItsDimension) {
    const std::string side = "[[boundary]]\nvalue = 0\nside = ";
    const std::vector<std::tuple<int, std::string, std::string, std::string>> cases{
        {3, side + "'top'", "7: boundary.1.side", R"(write "+y" or "+z")"},
        {3, side + "['-x', 'Bottom']", "7: boundary.1.side", R"(write "-y" or "-z")"},
        {3, side + "'front'", "7: boundary.1.side", "-y, +y, -z, +z"},
        {3, side + "'y+'", "7: boundary.1.side", "+y"},
        {2, side + "'+z'", "7: boundary.1.side", "[domain] has no z"},
        {1, side + "'top'", "7: boundary.1.side", "[domain] has no y"},
        {3, "tiles = [2, 2]", "5: domain.tiles", "[along x, along y, along z]"},
        {3, "cells = '4x4'", "5: domain.cells", "[along x, along y, along z]"},
        {2, "cells = [4, 4, 4]", "5: domain.cells", "[along x, along y]"},
        {1, "tiles = [2, 2]", "5: domain.tiles", "one dimension"},
        {3, "map = ['00', '0']", "5: domain.map", "picture 2"},
        {3, "map = []", "5: domain.map", "one for each layer"},
        {2, "map = ['0', '0']", "5: domain.map", "no z"},
        {1, R"(map = "0\n0")", "5: domain.map", "no y"},
        {3, "[equation]\nk = [1, 2]", "6: equation.k", "[kx, ky, kz]"},
        {3, "[equation]\nb = [1, 2]", "6: equation.b", "[bx, by, bz]"},
        {2, "[equation]\nb = [1, 2, 3]", "6: equation.b", "[bx, by]"},
        {1, "[equation]\nf = 'x * y'", "6: equation.f", "add y = [0, 1]"},
        {3, "[output]\nprobes = [[1, 1]]", "6: output.probes.1", "[[0.5, 0.5, 0.5]]"},
        {3, "[output]\nprobes = [[1, 1, 4]]", "6: output.probes.1", "(1, 1, 4) is outside"},
        {3, "[corner]\nat = [1, 1]\nexponent = 0.5", "5: corner", "[[refine]]"},
        {1, "z = [0, 1]", "1: domain", "y = [0, 1]"}};
    for (const auto& [dimension, lines, start, remedy] : cases)
        EXPECT_THAT(refusal_in(dimension, lines), AllOf(StartsWith("p.toml:" + start), HasSubstr(remedy))) << lines;
}

TEST(Holes, RemoveTheTilesWhoseCentreTheyHaveInAnyDimension) {
    const auto maps = [](int dimension, const std::string& lines) {
        const ProblemFile file = file_in(dimension, "cells = 2\n" + lines);
        EXPECT_THAT(file.warnings, IsEmpty());
        return file.tessellation.maps();
    };
    EXPECT_THAT(maps(1, "tiles = 4\n[[hole]]\nwhere = 'abs(x - 1.5) < 0.5'"), ElementsAre("0.00\n"));
    EXPECT_THAT(maps(2, "tiles = [4, 2]\n[[hole]]\nwhere = 'x >= 3 && y >= 1'\n[[hole]]\nwhere = 'x < 1'"),
                ElementsAre(".00.\n.000\n"));
    EXPECT_THAT(maps(3, "tiles = 2\n[definitions]\nbar = 'x < 2 && z > 1.5'\n[[hole]]\nwhere = 'y > 1 && !bar'"),
                ElementsAre("..\n00\n", "0.\n00\n"));
}

TEST(Holes, WarnIfTheyCutThroughATileOrMatchNothing) {
    const auto warnings = [](int dimension, const std::string& where) {
        return file_in(dimension, "tiles = 2\ncells = 2\n[[hole]]\nwhere = '" + where + "'").warnings;
    };
    EXPECT_THAT(
        warnings(2, "x > 3.5 && y > 1"),
        ElementsAre(StartsWith("p.toml:7: this hole cuts through the tile from (2, 1) to (4, 2), which is kept")));
    EXPECT_THAT(warnings(3, "z > 2"), ElementsAre(HasSubstr("from (0, 0, 1.5) to (2, 1, 3), which is removed")));
    EXPECT_THAT(warnings(1, "x > 5"), ElementsAre(HasSubstr("matches nothing")));
}

TEST(Refinements, RaiseTheTilesThatTheyTouchAndLowerNone) {
    const auto maps = [](int dimension, const std::string& domain, const std::string& where, int level) {
        const ProblemFile file = file_in(dimension, "cells = 2\n" + domain + "\n[[refine]]\nwhere = '" + where +
                                                        "'\nlevel = " + std::to_string(level));
        EXPECT_THAT(file.warnings, IsEmpty());
        return file.tessellation.maps();
    };
    EXPECT_THAT(maps(1, "map = '03.0'", "x < 2.5", 2), ElementsAre("23.0\n"));
    EXPECT_THAT(maps(1, "map = '3000'", "x < 0.5", 2), ElementsAre("3000\n"));
    EXPECT_THAT(maps(2, "tiles = [4, 2]", "hypot(x - 1, y - 2) < 0.3", 1), ElementsAre("1100\n0000\n"));
    EXPECT_THAT(maps(2, "tiles = [4, 2]\nmax_level = 2", "x == 4", 5), ElementsAre("0002\n0002\n"));
    EXPECT_THAT(maps(3, "tiles = 2\n[[hole]]\nwhere = 'y > 1'", "x > 3 && z > 2.5", 1),
                ElementsAre("..\n00\n", "..\n01\n"));
    EXPECT_THAT(file_in(2, "[[refine]]\nwhere = 'x > 5'\nlevel = 1").warnings,
                ElementsAre(HasSubstr("matches nothing")));
}

TEST(HolesAndRefinements, NameWhatIsWrongWithThem) {
    const std::vector<std::array<std::string, 3>> cases{
        {"[hole]\nwhere = 1", "5: hole", "[[hole]]"},
        {"[[hole]]", "5: hole.1", "'where' is missing"},
        {"[[hole]]\nwhere = 'x > 1'", "5: hole.1", "none is left"},
        {"[[hole]]\nwhere = 'x > 3'\nlevel = 1", "7: hole.1.level", "where"},
        {"[[refine]]\nwhere = 1", "5: refine.1", "'level' is missing"},
        {"[[refine]]\nwhere = 1\nlevel = 0.5", "7: refine.1.level", "whole number"},
        {"[[refine]]\nwhere = 1\nlevel = 10", "5: refine.1", "from 0 to 9"},
        {"tiles = 2\n[[hole]]\nwhere = 'x > 2'\n[output]\nprobes = [[3, 1]]", "9: output.probes.1", "outside"}};
    for (const auto& [lines, start, remedy] : cases)
        EXPECT_THAT(refusal_in(2, lines), AllOf(StartsWith("p.toml:" + start), HasSubstr(remedy))) << lines;
}

}  // namespace
}  // namespace lumr
