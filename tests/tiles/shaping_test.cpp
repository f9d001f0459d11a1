#include <lumr/tiles/shaping.hpp>

#include <gtest/gtest.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

TEST(Hole, TakesTheTilesWhoseCentresItHolds) {
    const Tessellation cube = test::unit_cube(2, 4);
    const Coefficient notch = [](double x, double y, double z) { return x > 0.5 && y < 0.5 && z >= 0.5; };
    EXPECT_EQ(with_hole(cube, notch).maps(),
              Tessellation::from_maps({{0, 1}, {0, 1}, {0, 1}}, {"00\n00", "00\n0."}, 4).maps());
    EXPECT_FALSE(tile_cut_by(cube, notch));
    EXPECT_EQ(tile_cut_by(cube, [](double x, double y, double z) { return x > 0.6 && y < 0.5 && z > 0.5; }),
              (Index{1, 0, 1}));
    EXPECT_THROW(static_cast<void>(with_hole(cube, 1.0)), InputError);
}

TEST(Refining, RaisesTheTilesThatAConditionTouchesAndLowersNone) {
    const auto map = [](const char* picture) { return Tessellation::from_map({0, 4}, {0, 2}, picture, 4); };
    const Coefficient disc = [](double x, double y) { return std::hypot(x - 1, y - 1) < 0.2; };
    EXPECT_EQ(refined(map("0300\n.001"), disc, 2), map("2300\n.201"));
}

TEST(Tessellation, ReadsItsOwnMapsBackInAnyDimension) {
    for (unsigned seed = 0; seed < 30; ++seed) {
        const Tessellation grid = test::random_tessellation_in(1 + static_cast<int>(seed % 3), seed, 9, 5);
        Tessellation::Lines lines;
        for (int axis = 0; axis < grid.dimension(); ++axis) lines.push_back(grid.lines(axis));
        EXPECT_EQ(Tessellation::from_maps(lines, grid.maps(), grid.cell_counts()), grid) << seed;
    }
}

}  // namespace
}  // namespace lumr
