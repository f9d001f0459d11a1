#include <lumr/tiles/features/bounds.hpp>

#include <gtest/gtest.h>
#include <random>

#include <lumr/core/error.hpp>
#include <lumr/io/formula/formula.hpp>

#include "io/formula/random_formulas.hpp"

namespace lumr {
namespace {

features::Bounds bounds_on(const std::string& text, const features::Interval& x, const features::Interval& y) {
    return bounds_of(FormulaScope().compile({text}), features::Box{2, {x, y}, {1e-15, 1e-15}});
}

TEST(Bounds, HoldTheValuesAndTheSlopesOfRandomFormulas) {
    std::mt19937 random(1989);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    const auto within = [&](const features::Interval& span) {
        return std::uniform_real_distribution(span.low, span.high)(random);
    };
    int slopes_checked = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        const std::string text = test::random_formula(random, 1 + trial % 3);
        const features::Interval x = within({-2, 2}) + features::Interval{0, std::pow(10, within({-2, 0.5}))};
        const features::Interval y = within({-2, 2}) + features::Interval{0, std::pow(10, within({-2, 0.5}))};
        try {
            const Coefficient f = FormulaScope().compile({text});
            const features::Bounds bounds = bounds_on(text, x, y);
            const double height = within(y);
            const std::array ends{within(x), within(x)};
            // All along the chord, as one that leaves a function's domain says nothing.
            std::array<double, 9> values{};
            for (int step = 0; step < 9; ++step) values[step] = f(std::lerp(ends[0], ends[1], step / 8.0), height);
            const features::Interval rounding =
                features::Interval{-1e-9, 1e-9} * (1 + std::abs(values[0]) + std::abs(values[8]));
            ASSERT_TRUE((bounds.value + rounding).has(values[0])) << text << " at " << ends[0] << ", " << height;
            if (has_axis(bounds.jumps.axes, 0)) continue;
            ASSERT_TRUE((bounds.slope[0] * (ends[1] - ends[0]) + rounding).has(values[8] - values[0]))
                << text << " from " << ends[0] << " to " << ends[1] << " at " << height;
            slopes_checked += values[8] != values[0] ? 1 : 0;
        } catch (const InputError&) {
            continue;  // It has no value there.
        }
    }
    EXPECT_GT(slopes_checked, 500);
}

TEST(Bounds, PlaceAPlaneJumpAndSeeNoneOnTheBoxsOwnSide) {
    const features::Jumps jumps = bounds_on("3 * x > 1 && y < 5 ? 7 : 1", {0, 1}, {0, 1}).jumps;
    EXPECT_EQ(jumps.axes, only(0));
    EXPECT_NEAR(jumps.plane[0].value(), 1.0 / 3, 1e-14);
    EXPECT_TRUE(bounds_on("x > 0.3", {0.1 + 0.2, 1}, {0, 1}).value.is_point());
    EXPECT_TRUE(bounds_on("x > 0.3", {0, 0.1 + 0.2}, {0, 1}).value.is_point());
}

TEST(Bounds, SeeTheJumpWhereARootInAComparisonEnds) {
    const std::string under_a_dome = "y < sqrt(1 - x^2)";
    EXPECT_EQ(bounds_on(under_a_dome, {0.9, 1.1}, {-1, -0.5}).jumps.axes, only(0));
    EXPECT_TRUE(bounds_on(under_a_dome, {1.1, 1.2}, {-1, -0.5}).value.is_zero());
    EXPECT_EQ(bounds_on(under_a_dome, {0.5, 0.9}, {-1, -0.5}).value.low, 1);
}

TEST(Bounds, AreLackingWhereAFormulaReadsACallable) {
    const FormulaScope scope({}, {{"data", Coefficient([](double x, double y) { return x * y; })}});
    EXPECT_FALSE(features::has_bounds(scope.compile({"1 + data"})));
    EXPECT_TRUE(features::has_bounds(scope.compile({"1 + x"})));
}

}  // namespace
}  // namespace lumr
