#include <lumr/solvers/adaptivity/next_map.hpp>

#include <gmock/gmock.h>
#include <cmath>

#include <lumr/solvers/adaptivity/marking.hpp>
#include <lumr/solvers/adaptivity/retiling.hpp>
#include <lumr/solvers/adaptivity/uniform_grids.hpp>

namespace lumr {
namespace {

using testing::ElementsAre;

constexpr Means unlimited{.max_level = Tessellation::max_level, .most_unevenness = INFINITY};

/// Halves the spacing at the lowest corner, along every axis, so many times.
Tessellation graded(const Tessellation& start, int times, const Means& means = unlimited) {
    Tessellation map = start;
    for (int time = 0; time < times; ++time) {
        std::vector<Sources> sources(map.levels().size());
        sources[0][0].fill(1);
        map = next_map(map, needs_of(map, {sources}, 1, start, Tessellation::max_level), true, means);
    }
    return map;
}

TEST(NextMap, RaisesATileAtFirstAndThenInsertsLines) {
    const Tessellation start = Tessellation::uniform({0, 1}, {0, 1}, 4, 4);
    EXPECT_EQ(graded(start, 1).map(), "0000\n0000\n0000\n1000\n");
    const Tessellation map = graded(start, 12);
    EXPECT_EQ(map.grid_at({}).spacing(0), std::ldexp(1.0 / 16, -12));
    EXPECT_EQ(map.x_lines(), map.y_lines());
    EXPECT_LT(most_unknowns(map), 6000);
}

TEST(NextMap, ALayerGetsLinesAlongItOnly) {
    const Tessellation map = Tessellation::uniform({0, 1}, {0, 1}, 2, 4);
    std::vector<Sources> sources(4);
    for (const int tile : {0, 2}) sources[tile][0][0] = sources[tile][2][0] = 1;
    const Tessellation next = next_map(map, needs_of(map, {sources}, 1, map, Tessellation::max_level), true, unlimited);
    EXPECT_THAT(next.x_lines(), ElementsAre(0, 0.25, 0.5, 1));
    EXPECT_EQ(next.y_lines(), map.y_lines());
    EXPECT_EQ(next.finest_level(), 0);
}

TEST(NextMap, NoTileGetsCoarserThanItWasGiven) {
    const Tessellation start = Tessellation::from_map({0, 1}, {0, 1}, "22\n22", 4);
    const Tessellation map = graded(start, 6);
    for (const Index& tile : map.places()) {
        for (const int axis : {0, 1}) EXPECT_LE(map.grid_at(tile).spacing(axis), 1.0 / 32);
    }
}

TEST(NextMap, StopsBeforeCellsAreLostInRounding) {
    const Tessellation start = Tessellation::uniform({1e6, 1e6 + 1}, 1, 4);
    const Tessellation map = graded(start, 60);
    EXPECT_EQ(map, graded(start, 59));
    EXPECT_NO_THROW(std::ignore = map.with_cells(16));
}

TEST(SmallTiles, KeepEveryGridLineLevelAndHole) {
    const Tessellation map = with_small_tiles(Tessellation::from_map({0, 22}, {0, 8}, "1.", {11, 8}));
    EXPECT_THAT(map.x_lines(), ElementsAre(0, 4, 8, 10, 11, 15, 19, 21, 22));
    EXPECT_EQ(map.cells(), Counts(4));
    EXPECT_EQ(map.map(), "1111....\n1111....\n");
}

TEST(UniformGrids, TheFinestFillsTheBudget) {
    const Tessellation map = Tessellation::uniform({0, 2}, {0, 1}, 1, {8, 4});
    EXPECT_EQ(finest_uniform(map, 101 * 51).value().cells(), Counts(100, 50));
    EXPECT_FALSE(finest_uniform(map, 9 * 5));
}

}  // namespace
}  // namespace lumr
