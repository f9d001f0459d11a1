// Comparisons in formulas hold to within rounding.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <cmath>
#include <numbers>
#include <random>

#include <lumr/io/formula/formula.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr {
namespace {

/// On a domain that reaches to 1, with a field of tiny values.
double in_unit_domain(const std::string& text, double x, double y = 0) {
    const FormulaScope::Definitions definitions{
        {"d", {"x - 0.3"}}, {"r", {"sqrt(d^2 + y^2)"}}, {"angle", {"atan2(y, d)"}}};
    const Coefficient field = [](double at, double /*y*/) { return 1e-19 * at; };
    return FormulaScope(definitions, {{"K", field}}, {1, 1}).compile({text})(x, y);
}

TEST(Comparison, HoldsOnALineThatRoundingHasMoved) {
    for (const double moved : {-2e-16, -5e-17, 0.0, 5e-17, 2e-16}) {
        for (const char* text : {"x == 0.3",
                                 "x <= 0.3",
                                 "x >= 0.3",
                                 "0.3 == x",
                                 "x - 0.3 == 0",
                                 "d == 0",
                                 "10 * x == 3",
                                 "y == 0",
                                 "y >= 0",
                                 "-y >= 0",
                                 "r == 0",
                                 "hypot(d, y) <= 0",
                                 "abs(d) < 1e-20",
                                 "abs(x - 0.301) <= 0.001",
                                 "max(abs(x - 0.301), abs(y - 0.001)) == 0.001",
                                 "x + y == 0.3",
                                 "sin(pi * x / 0.3) == 0",
                                 "(x - 0.6)^2 + (y - 0.4)^2 == 0.25",
                                 "1 / r^8 > 100",
                                 "(y == 0 ? x : 1) == 0.3",
                                 "0.1 + 0.2 == 0.3"})
            EXPECT_EQ(in_unit_domain(text, 0.3 + moved, moved), 1) << text << ", moved by " << moved;
        for (const char* text : {"x != 0.3", "x < 0.3", "x > 0.3", "abs(d) > 0", "d^2 > 0", "y > 0", "y < 0",
                                 "r > 0 ? 1 / r : 0", "x < 0.3 || x > 0.3"})
            EXPECT_EQ(in_unit_domain(text, 0.3 + moved, moved), 0) << text << ", moved by " << moved;
    }
}

TEST(Comparison, TellsApartWhatRoundingCannotExplain) {
    for (const char* text : {"x > 0.3", "x != 0.3", "r > 0", "d^2 > 0", "y > 0", "K > 1e-20", "K < 1e-19", "K != 0",
                             "1e-30 * x > 2e-31", "exp(-2000 * x) > 0", "min(K, x) > 0", "1e-300 > 0", "1 / 0 > x"})
        EXPECT_EQ(in_unit_domain(text, 0.3 + 1e-14, 1e-14), 1) << text;
    EXPECT_EQ(in_unit_domain("x > 1 - 1e-15", 1), 1);
}

TEST(Comparison, DoesNotTakeAJumpForRounding) {
    EXPECT_EQ(in_unit_domain("floor(x) > 0.9999", 1), 1);
    EXPECT_EQ(in_unit_domain("angle > 3.1415", 0, 0), 1);
    for (const double y : {-1e-17, 0.0, 1e-17})
        EXPECT_DOUBLE_EQ(in_unit_domain("angle < 0 ? angle + 2 * pi : angle", 0, y), std::numbers::pi);
}

TEST(Comparison, TreatsNanAndInfinityAsArithmeticDoes) {
    EXPECT_EQ(in_unit_domain("log(x) <= 0 || log(x) >= 0 || log(x) == log(x)", -1), 0);
    EXPECT_EQ(in_unit_domain("log(x) != 0", -1), 1);
    EXPECT_EQ(in_unit_domain("1 / x == 2 / x", 0), 1);
}

TEST(Comparison, GuardsARoot) {
    const double short_of_it = std::nextafter(0.3, 0);
    EXPECT_EQ(in_unit_domain("x >= 0.3 ? sqrt(d) + d^1.5 + pow(d, 0.5) : 7", short_of_it), 0);
    EXPECT_EQ(in_unit_domain("sqrt(d) >= 0", 0.3 - 1e-14), 0);
    EXPECT_EQ(in_unit_domain("d^-1", short_of_it), 1 / (short_of_it - 0.3));
}

TEST(Comparison, FindsEachGridLineAndNoOtherInDomainsOfAnySizeAndPlace) {
    std::mt19937 random(1989);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
    for (int trial = 0; trial < 150; ++trial) {
        const int tiles = 1 + below(7);
        const int cells = 2 + below(9);
        const int exponent = below(20) - 14;
        const std::int64_t step = 1 + below(99);
        const std::int64_t first = trial % 3 == 0 ? 100'000'000'000 + below(1000) : -step * below(tiles * cells);
        const auto line = [&](int index) { return fmt::format("{}e{}", first + step * index, exponent); };
        const int wanted = below(tiles * cells + 1);
        const ProblemFile file = parse_problem(
            fmt::format("domain = {{x = [{}, {}], y = [0, 1], tiles = [{}, 1], cells = {}}}\nequation.f = 'x == {}'",
                        line(0), line(tiles * cells), tiles, cells, line(wanted)),
            "lines.toml");
        for (int tile = 0; tile < tiles; ++tile) {
            for (int i = 0; i <= cells; ++i) {
                ASSERT_EQ(file.problem.equation.f(file.tessellation.grid({tile, 0}).x(i), 0),
                          tile * cells + i == wanted ? 1 : 0)
                    << file.text;
            }
        }
    }
}

TEST(Comparison, PutsABoundaryValueOnTheEdgeOfANotch) {
    const ProblemFile file = parse_problem(R"(domain = {x = [0, 0.9], y = [0, 0.3], map = ".0.\n000\n000"}
boundary = [{value = 0}, {where = "y == 0.2 || y == 0.3", value = 1}])",
                                           "notch.toml");
    EXPECT_NEAR(Solver(file.tessellation, file.problem).solve().at(0.15, 0.2), 1, 1e-12);
}

TEST(TileLines, AreTheDecimalsThatWereMeant) {
    const auto domain = Tessellation::uniform({-0.1, 0.5}, {0, 1}, {6, 3}, 2);
    EXPECT_EQ(domain.x_lines(), (std::vector{-0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5}));
    EXPECT_EQ(domain.y_lines(), (std::vector{0.0, 1.0 / 3, 2.0 / 3, 1.0}));
}

}  // namespace
}  // namespace lumr
