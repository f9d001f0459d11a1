#include <gtest/gtest.h>

#include <lumr/tiles/domain/partition.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

TEST(Tessellation, ReadsMapsTopRowFirst) {
    const auto grid = Tessellation::from_map({0, 2}, {0, 1, 4}, "2.\r\n 0 1 \n", {3, 5});
    EXPECT_EQ(grid.map(), "2.\n01\n");
    EXPECT_EQ(grid.grid({0, 1}).cells, Counts(12, 20));
    EXPECT_EQ(grid.grid({0, 1}).high, (Point{1, 4}));
    EXPECT_EQ(grid.with_tiles({4, 2}).capped(1).map(), "11..\n0011\n");
    EXPECT_EQ(grid.locate({1, 1}), (TileId{0, 1}));
    EXPECT_FALSE(grid.locate({1.5, 2}));
}

TEST(Tessellation, RefusesWhatIsNoDomain) {
    for (const char* map : {"", "..", "0\n00", "0x"}) {
        EXPECT_THROW(Tessellation::from_map({0, 1}, {0, 1}, map, 4), InputError) << map;
    }
    EXPECT_THROW(Tessellation::uniform({1, 0}, {0, 1}, 2, 4), InputError);
    EXPECT_THROW(Tessellation::uniform({0, 1}, {0, 1}, 2, 1), InputError);
    EXPECT_THROW(Tessellation::uniform({0, 0.5, 1}, {0, 1}, 3, 4), InputError);
    EXPECT_THROW(Tessellation::uniform({0, 1}, {0, 1}, 70000, 4), ResourceError);
}

TEST(Partition, GivesEachTileToOneRank) {
    for (unsigned seed = 0; seed < 50; ++seed) {
        const Tessellation grid = test::random_tessellation(seed, 1);
        const Partition partition(grid, 3, seed % 2 == 0 ? 0 : 16);
        std::vector<int> owners(grid.levels().size());
        for (int rank = 0; rank < 3; ++rank) {
            for (const TileId id : partition.tiles_of(rank)) ++owners[grid.index(id)];
        }
        for (std::size_t p = 0; p < owners.size(); ++p) ASSERT_EQ(owners[p], grid.levels()[p] >= 0 ? 1 : 0);
    }
}

TEST(GridFunction, InterpolatesQuadraticsAndKinksExactly) {
    const std::array<Coefficient, 2> functions{[](double x, double y) { return x * x - 3 * x * y + 2 * y * y; },
                                               [](double x, double y) { return std::abs(x - 0.25) + y; }};
    for (const Coefficient& function : functions) {
        GridFunction u(Tessellation::uniform({0, 1}, {0, 1}, 1, 4));
        for (int p = 0; p < 25; ++p) u.values({0, 0})[p] = function(0.25 * (p % 5), 0.25 * std::floor(p / 5.0));
        for (const double x : {0.0, 0.1, 0.3, 0.6, 0.95, 1.0}) EXPECT_NEAR(u.at(x, 0.4), function(x, 0.4), 1e-14);
        EXPECT_THROW((void)u.at(1.1, 0), InputError);
    }
}

TEST(GridFunction, ThatCannotFitIsAResourceError) {
    EXPECT_THROW(GridFunction(test::unit_square(100, 100'000)), ResourceError);
}

TEST(GridFunction, HasTheExactGradientOfAQuadratic) {
    const GridFunction u(Tessellation::from_map({0, 2}, {0, 1}, "01", {3, 5}),
                         [](double x, double y) { return x * x - 3 * x * y + 2 * y * y; });
    for (const double x : {0.0, 0.4, 1.0, 1.7, 2.0}) {
        EXPECT_NEAR(u.gradient(x, 0.33).x, 2 * x - 0.99, 1e-13);
        EXPECT_NEAR(u.gradient(x, 0.33).y, 1.32 - 3 * x, 1e-13);
    }
}

}  // namespace
}  // namespace lumr
