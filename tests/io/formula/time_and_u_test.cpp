// Formulas in t and u: what they read, their values, their slopes and their bounds.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <cmath>
#include <random>

#include <lumr/core/error.hpp>
#include <lumr/io/formula/formula.hpp>
#include <lumr/tiles/features/bounds.hpp>

#include "io/formula/random_formulas.hpp"

namespace lumr {
namespace {

using features::Interval;

struct Variables {
    double x = 0;
    double y = 0;
    double t = 0;
    double u = 0;
};

/// NaN and infinity are passed on.
double value_with(const Coefficient& coefficient, const Variables& at) {
    double value = 0;
    coefficient.evaluate_unchecked({{std::span(&at.x, 1), std::span(&at.y, 1)}, at.t, {&at.u, 1}}, {&value, 1});
    return value;
}

double slope_at(const std::string& text, double u) {
    return value_with(FormulaScope().compile({text}).slope(), {.u = u});
}

/// Such as "pt", for position and t.
std::string letters_read(const Coefficient& coefficient) {
    const Reads reads = coefficient.reads();
    return fmt::format("{}{}{}", reads.position ? "p" : "", reads.t ? "t" : "", reads.u ? "u" : "");
}

features::Bounds bounds_in_time(const Coefficient& coefficient, const Interval& t, const Interval& x = {0, 1},
                                const Interval& y = {0, 1}, const Interval& u = {}) {
    const features::Box space{2, {x, y}, {1e-15, 1e-15}};
    return features::bounds_of(coefficient, {.dimension = 1, .along = {t}, .u = u, .space = &space});
}

/// 1 left of x = 0.5, and 3 right of it.
FormulaScope scope_with_stepping_field() {
    const auto bounds = [](const features::Box& box) {
        return features::Bounds{.value = {1, 3}, .jumps = {.axes = only(0), .zone = box.along}};
    };
    return FormulaScope({}, {{"K", features::with_bounds([](double x) { return x < 0.5 ? 1 : 3; }, bounds)}});
}

class RandomFormulas : public testing::Test {
protected:
    double within(const Interval& span) { return std::uniform_real_distribution(span.low, span.high)(random_); }
    Interval any_span() { return within({-2, 2}) + Interval{0, std::pow(10, within({-2, 0.5}))}; }

    /// A constant that is not finite is left out.
    std::vector<Coefficient> formulas(int count, const std::array<const char*, 4>& variables) {
        std::vector<Coefficient> found;
        for (int trial = 0; trial < count; ++trial) {
            try {
                found.push_back(FormulaScope().compile({test::random_formula(random_, 1 + trial % 3, variables)}));
            } catch (const InputError&) {
                continue;
            }
        }
        return found;
    }

private:
    std::mt19937 random_{1989};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the tests must repeat.
};

TEST(FormulaInTimeAndU, ReadsJustWhatItAndItsDefinitionsName) {
    const FormulaScope scope({{"ramp", {"min(t, 1)"}}, {"hot", {"u > 2 * ramp"}}, {"size", {"3"}}},
                             {{"data", Coefficient([](double x) { return x; })}});
    const std::vector<std::pair<std::string, std::string>> cases{
        {"size * pi", ""}, {"100 * sin(pi * t / 40)", "t"}, {"sqrt(u)", "u"}, {"y < 1", "p"},    {"ramp", "t"},
        {"hot", "tu"},     {"data * ramp", "pt"},           {"x * u", "pu"},  {"x * hot", "ptu"}};
    for (const auto& [text, letters] : cases) EXPECT_EQ(letters_read(scope.compile({text})), letters) << text;
}

TEST(FormulaInTimeAndU, GivesWayToADefinitionOrAFieldOfThatName) {
    const FormulaScope scope({{"t", {"0.25"}}, {"wall", {"2 * t"}}}, {{"u", Coefficient([](double x) { return -x; })}});
    EXPECT_EQ(scope.compile({"wall"}).constant(), 0.5);
    EXPECT_EQ(letters_read(scope.compile({"u * t"})), "p");
    EXPECT_EQ(scope.compile({"u * t"})(8, 0), -2);
}

TEST(FormulaInTimeAndU, DoesNotOfferTheTimeForATemperature) {
    EXPECT_THAT([] { return FormulaScope().compile({"1 + T"}); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr("the solution is u")));
}

TEST(FormulaInTimeAndU, FollowsTAndUAtTheSamePoints) {
    const Coefficient f = FormulaScope().compile({"x * y + (t + 1) * x + u * (y - t) + 2 * t + u^2"});
    // A grid, scattered points, and more points than are computed at once.
    for (const std::size_t count : {6, 7, 5000}) {
        std::vector<double> x(count);
        std::vector<double> y(count);
        std::vector<double> u(count);
        std::vector<double> values(count);
        for (const auto& [t, shift] : {std::pair(1, 0), {2, 0}, {2, 5}, {1, 0}}) {
            for (int p = 0; p < std::ssize(x); ++p) std::tie(x[p], y[p], u[p]) = std::tuple(p % 3, p / 3, p + shift);
            f.evaluate({{x, y}, t, u}, values);
            for (std::size_t p = 0; p < count; ++p)
                ASSERT_EQ(values[p], x[p] * y[p] + (t + 1) * x[p] + u[p] * (y[p] - t) + 2 * t + u[p] * u[p]) << count;
        }
    }
}

TEST(FormulaInTimeAndU, ComparesTimesToWithinRounding) {
    EXPECT_EQ(value_with(FormulaScope().compile({"t <= 0.3"}), {.t = 0.1 + 0.2}), 1);
    EXPECT_EQ(value_with(FormulaScope().compile({"t <= 0.3"}), {.t = 0.3 + 1e-14}), 0);
}

TEST(FormulaSlope, IsExactWhereDifferencesAreNot) {
    const std::vector<std::tuple<std::string, double, double>> cases{{"u^2", 0, 0},
                                                                     {"u^2", -3, -6},
                                                                     {"u^10", -2, -5120},
                                                                     {"u^-2", -2, 0.25},
                                                                     {"u^0 + u", 0, 1},
                                                                     {"u^2.5 + u", 0, 1},
                                                                     {"0^u + u", 2, 1},
                                                                     {"u * abs(u)", -2, 4},
                                                                     {"u > 1", 1, 0},
                                                                     {"floor(u) + u", 1, 1},
                                                                     {"max(u, 1)", 1 + 1e-9, 1},
                                                                     {"max(u, 1)", 1 - 1e-9, 0},
                                                                     {"min(2, u, 3 * u)", -1, 3},
                                                                     {"u < 1 ? 2 * u : 5 * u", 1, 5},
                                                                     {"exp(1e9 * u)", 0, 1e9}};
    for (const auto& [text, u, slope] : cases) EXPECT_EQ(slope_at(text, u), slope) << text << " at " << u;
}

// A slope that is not finite becomes 0, so each formula has a term whose slope would be lost with it.
TEST(FormulaSlope, IsNotSpoiltByWhatIsNotChosen) {
    for (const char* text : {"u > 0 ? log(u) : 0", "sqrt(max(u, 0))", "max(0, u)^0.5", "hypot(x, max(0, u))"})
        EXPECT_EQ(slope_at(fmt::format("({}) + 7 * u", text), -1), 7) << text;
    for (const char* text : {"u > 0 ? log(u) : 0", "(u > 0) * sqrt(u)", "u * sqrt(u)", "u * hypot(u, x)"})
        EXPECT_EQ(slope_at(fmt::format("({}) + 7 * u", text), 0), 7) << text;
}

TEST(FormulaSlope, NeedsNoFieldInABranchThatIsNotTaken) {
    const Coefficient right_half = [](double x) { return x > 0 ? 3.0 : throw InputError("no data"); };
    const Coefficient f = FormulaScope({}, {{"K", right_half}}).compile({"x > 0 ? K * u^2 : u"});
    const std::array x{-1.0, 1.0};
    const std::array u{2.0, 2.0};
    std::array<double, 2> slopes{};
    f.slope().evaluate({{x}, {}, u}, slopes);
    EXPECT_THAT(slopes, testing::ElementsAre(1, 12));
}

TEST(FormulaSlope, OfALongChainOfDefinitionsNeedsNoDeepStack) {
    std::string many_terms;
    for (int term = 0; term < 200; ++term) many_terms += "+u";
    FormulaScope::Definitions definitions{{"d0", {"0"}}};
    for (int d = 1; d <= 100; ++d) definitions[fmt::format("d{}", d)] = {fmt::format("d{}{}", d - 1, many_terms)};
    EXPECT_EQ(value_with(FormulaScope(definitions).compile({"d100"}).slope(), {}), 20'000);
}

TEST_F(RandomFormulas, HaveTheSlopesThatDifferencesApproach) {
    int checked = 0;
    for (const Coefficient& f : formulas(6000, {"u", "u", "x", "t"})) {
        const Variables at{within({-2, 2}), within({-2, 2}), within({-2, 2}), within({-2, 2})};
        const auto difference = [&](double step) {
            return (value_with(f, {at.x, at.y, at.t, at.u + step}) - value_with(f, {at.x, at.y, at.t, at.u})) / step;
        };
        const double ahead = difference(1e-7);
        const double behind = difference(-1e-7);
        const double doubt = 1e-5 * (1 + std::abs(ahead) + std::abs(value_with(f, at)));
        if (!std::isfinite(doubt) || !(std::abs(ahead - behind) < doubt)) continue;  // A kink, a jump or no value.
        ASSERT_NEAR(value_with(f.slope(), at), (ahead + behind) / 2, doubt) << f.label() << " at " << at.u;
        checked += ahead != 0 ? 1 : 0;
    }
    EXPECT_GT(checked, 700);
}

TEST_F(RandomFormulas, StayWithinTheirBoundsOverTAndU) {
    int checked = 0;
    for (const Coefficient& f : formulas(2000, {"u", "t", "x", "y"})) {
        const features::Box box{.dimension = 2, .along = {any_span(), any_span()}, .t = any_span(), .u = any_span()};
        const double value = value_with(f, {within(box.along[0]), within(box.along[1]), within(box.t), within(box.u)});
        if (!std::isfinite(value)) continue;
        ASSERT_TRUE((bounds_of(f, box).value + Interval{-1e-9, 1e-9} * (1 + std::abs(value))).has(value)) << f.label();
        ++checked;
    }
    EXPECT_GT(checked, 1000);
}

TEST_F(RandomFormulas, ChangeAlongAStretchOfTimeAsTheirBoundsAllow) {
    int slopes_checked = 0;
    for (const Coefficient& f : formulas(4000, {"t", "t", "x", "u"})) {
        const std::array spans{any_span(), any_span(), any_span(), any_span()};
        const auto& [x, y, t, u] = spans;
        const features::Bounds bounds = bounds_in_time(f, t, x, y, u);
        Variables at{within(x), within(y), 0, within(u)};
        const std::array ends{within(t), within(t)};
        // All along the chord, as one that leaves a function's domain says nothing.
        std::array<double, 9> values{};
        for (int step = 0; step < 9; ++step) {
            at.t = std::lerp(ends[0], ends[1], step / 8.0);
            values[step] = value_with(f, at);
        }
        if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) continue;
        const Interval rounding = Interval{-1e-9, 1e-9} * (1 + std::abs(values[0]) + std::abs(values[8]));
        ASSERT_TRUE((bounds.value + rounding).has(values[0])) << f.label();
        ASSERT_EQ(bounds.jumps.axes & ~only(0), 0U) << f.label();
        if (bounds.jumps.axes != 0) continue;
        ASSERT_TRUE((bounds.slope[0] * (ends[1] - ends[0]) + rounding).has(values[8] - values[0])) << f.label();
        slopes_checked += values[8] != values[0] ? 1 : 0;
    }
    EXPECT_GT(slopes_checked, 400);
}

TEST(BoundsInTime, PlaceTheJumpsInT) {
    const FormulaScope scope = scope_with_stepping_field();
    for (const char* text : {"t > 2.5", "floor(t - 0.5)", "mod(t, 2.5)", "sign(5 - 2 * t)", "t < 2.5 ? x : K",
                             "(x < 0.3) * (t < 2.5)", "x < 0.3 && t < 2.5", "K * (t >= 2.5)"}) {
        const features::Jumps jumps = bounds_in_time(scope.compile({text}), {2.2, 2.9}).jumps;
        EXPECT_EQ(jumps.axes, only(0)) << text;
        EXPECT_NEAR(jumps.zone[0].low, 2.5, 1e-13) << text;
        EXPECT_NEAR(jumps.zone[0].high, 2.5, 1e-13) << text;
        EXPECT_EQ(bounds_in_time(scope.compile({text}), {2.6, 2.9}).jumps.axes, 0U) << text;
    }
}

TEST(BoundsInTime, SeeNeitherSlopesNorJumpsInSpace) {
    const FormulaScope scope = scope_with_stepping_field();
    for (const char* text : {"K", "x > 0.3", "floor(4 * y)", "K > 2 ? x : y"}) {
        const features::Bounds bounds = bounds_in_time(scope.compile({text}), {0, 1});
        EXPECT_TRUE(bounds.is_level() && bounds.jumps.axes == 0 && !bounds.value.is_point()) << text;
    }
    const features::Bounds growing = bounds_in_time(scope.compile({"K * t"}), {7, 8});
    EXPECT_EQ((std::array{growing.slope[0].low, growing.slope[0].high}), (std::array{1.0, 3.0}));
}

}  // namespace
}  // namespace lumr
