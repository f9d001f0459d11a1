#include <gtest/gtest.h>

#include <lumr/interface/phantom/phantom_layout.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

TEST(BiquadraticInterpolation, IsExactForBiquadratics) {
    for (unsigned seed = 0; seed < 40; ++seed) {
        const Tessellation random = test::random_tessellation(seed, 4, 0);
        const auto even = Tessellation::from_map({0, 1}, {0, 1}, random.map(), random.cells());
        const auto c = test::random_vector(9, seed);
        const auto u = [&](const TileNode& at) {
            const double x = even.grid(at.tile).x(at.node.i);
            const double y = even.grid(at.tile).y(at.node.j);
            double sum = 0;
            for (int k = 0; k < 9; ++k) sum += c[k] * std::pow(x, k % 3) * std::pow(y, std::floor(k / 3.0));
            return sum;
        };
        const PhantomLayout layout(even, Partition(even, 1));
        for (const TileId tile : even.tiles()) {
            const Counts cells = even.grid(tile).cells;
            for (const Side side : all_sides) {
                if (!even.has(neighbour(tile, side))) continue;
                for (int s = 0; s <= length_of(side, cells); ++s) {
                    const TileNode phantom{tile, node_on(side, s, cells) + (is_high(side) ? Node{} : outward(side))};
                    double value = 0;
                    for (const auto& term : layout.terms(phantom)) {
                        ASSERT_TRUE(TileShape(even, term.source.tile).owns(term.source.node));
                        value += term.weight * u(term.source);
                    }
                    ASSERT_NEAR(value, u(phantom), 1e-13);
                }
            }
        }
    }
}

TEST(PhantomLayout, CountsAReEntrantCornerOnce) {
    for (const char* map : {"0.\n00", ".0\n00", "00\n0.", "00\n.0"}) {
        const auto grid = Tessellation::from_map({0, 2}, {0, 2}, map, 16);
        EXPECT_EQ(PhantomLayout(grid, Partition(grid, 1)).unknowns(), 33 * 33 - 16 * 16) << map;
    }
}

}  // namespace
}  // namespace lumr
