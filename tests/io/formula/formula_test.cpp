#include <lumr/io/formula/formula.hpp>

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <thread>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

using Definitions = FormulaScope::Definitions;

double at(const std::string& text, double x = 0, double y = 0) {
    return FormulaScope().compile({text})(x, y);
}

/// The message with which a formula is refused, or its value at the origin is.
std::string refusal(const std::string& text, const Definitions& definitions = {}) {
    try {
        return fmt::format("accepted as {}", FormulaScope(definitions).compile({text, "a.toml:7: f"})(0, 0));
    } catch (const InputError& error) {
        return error.what();
    }
}

TEST(Formula, ReadsAsMathematicsDoes) {
    const std::vector<std::pair<std::string, double>> cases{{"-x^2", -9},
                                                            {"x >= 3 && y == 2 && x != y", 1},
                                                            {"x > 3 || y != 2", 0},
                                                            {"2^x^2", 512},
                                                            {"2^3^2", 512},
                                                            {"-2^2", -4},
                                                            {"2^-1*x", 1.5},
                                                            {"2^-y^2", 0.0625},
                                                            {"x**2", 9},
                                                            {"\u2212x \u00d7 y", -6},
                                                            {"x - -y", 5},
                                                            {"--x", 3},
                                                            {"+x", 3},
                                                            {"12/x/y", 2},
                                                            {"12/-x*y", -8},
                                                            {".5e1 + 1.", 6},
                                                            {"sqrt (x+1)", 2},
                                                            {"sin (x - 3)", 0},
                                                            {"x +\n y", 5},
                                                            {"0.5 && 1", 1},
                                                            {"0.5 || 0", 1},
                                                            {"1 || 0 && 0", 1},
                                                            {"x - 3 || y < 1", 0},
                                                            {"x \u2264 3", 1},
                                                            {"log(exp(x))", 3},
                                                            {"floor(-x/y)", -2},
                                                            {"mod(-1, x)", 2},
                                                            {"min(x, y, 7)", 2},
                                                            {"max(x, -y, 1)", 3},
                                                            {"sign(y - x)", -1},
                                                            {"(x > 1) * (y > 1)", 1},
                                                            {"erf(x) + erfc(x)", 1},
                                                            {"x < 1 ? 1 : y < 1 ? 2 : -3", -3},
                                                            {"x > 1 ? y > 5 ? 1 : 2 : 3", 2},
                                                            {"2^-1*-x/y", -0.75},
                                                            {"max(y)", 2},
                                                            {"0.1 && 0.2 ? x : y", 3}};
    for (const auto& [text, value] : cases) EXPECT_DOUBLE_EQ(at(text, 3, 2), value) << text;
}

TEST(Formula, HasPiToTheLastDigit) {
    EXPECT_EQ(at("pi"), std::numbers::pi);
    EXPECT_EQ(at("\u03c0"), std::numbers::pi);
    EXPECT_EQ(at("atan2(y, x)", -1, 0), std::numbers::pi);
}

TEST(Formula, RefusesMistakesWithThePlaceAndTheRightSpelling) {
    const std::vector<std::pair<std::string, std::string>> cases{{"0,5*x", "0.5"},
                                                                 {"sin(0,5)", "0.5"},
                                                                 {"(0,5)", "0.5"},
                                                                 {"x = 1", "x == 1"},
                                                                 {"0 < x < 1", "0 < x && x < 1"},
                                                                 {"2x", "2 * x"},
                                                                 {"x(1 - x)", "x * ("},
                                                                 {"x > 0 and y > 0", "&&"},
                                                                 {"x % 2", "mod("},
                                                                 {"sine(x)", "'sin'"},
                                                                 {"Pi", "'pi'"},
                                                                 {"e^x", "exp(x)"},
                                                                 {"sin", "sin(x)"},
                                                                 {"atan2(x)", "two"},
                                                                 {"(x", "never closed"},
                                                                 {"x)", "no '('"},
                                                                 {"x +", "too soon"},
                                                                 {"x ? 1", "no ':'"},
                                                                 {"x : 1", "no '?'"},
                                                                 {" ", "empty"},
                                                                 {"1e999", "double precision"},
                                                                 {"x\u00b2", "^2"},
                                                                 {"1 / 0", "infinite"},
                                                                 {"1 / x", "infinite at (0, 0)"},
                                                                 {"max(1, sqrt(x - 1))", "NaN"},
                                                                 {"min()", "before ')'"}};
    for (const auto& [text, remedy] : cases) {
        const auto message = refusal(text);
        const auto label = fmt::format("a.toml:7: f = \"{}\"", text);
        EXPECT_TRUE(message.starts_with(label)) << message;
        EXPECT_NE(message.find(remedy, label.size()), std::string::npos) << message;
    }
}

TEST(Formula, IsConstantUnlessItDependsOnPosition) {
    const FormulaScope scope(Definitions{{"a", {"2 * b"}}, {"b", {"sqrt(9)"}}, {"r", {"a * x"}}});
    EXPECT_EQ(scope.compile({"a + 1"}).constant(), 7.0);
    EXPECT_FALSE(scope.compile({"r"}).constant());
    EXPECT_EQ(scope.compile({"r"})(2, 0), 12);
}

TEST(Definitions, NameTheirCyclesAndMisspellings) {
    const auto says = [](const std::string& message, const char* part) { return message.find(part) != message.npos; };
    EXPECT_PRED2(says, refusal("1", {{"a", {"b"}}, {"b", {"c + x"}}, {"c", {"b"}}}), "b -> c -> b");
    EXPECT_PRED2(says, refusal("1", {{"a", {"pwoer"}}, {"power", {"2"}}}), "did you mean 'power'");
    EXPECT_PRED2(says, refusal("1", {{"x", {"1"}}}), "already has a meaning");
    EXPECT_PRED2(says, refusal("1", {{"heat-flow", {"1"}}}), "could not use the name");
}

TEST(Definitions, MayBeUndefinedInABranchThatIsNotTaken) {
    const FormulaScope scope(Definitions{{"root", {"sqrt(x)"}}, {"never", {"0 / 0"}}});
    const auto guarded = scope.compile({"x > 9 ? never : x > 0 ? root : 7"});
    EXPECT_EQ(guarded(-1, 0), 7);
    EXPECT_EQ(guarded(4, 0), 2);
}

TEST(Definitions, AreEvaluatedOnceForAllFormulasOnTheSamePoints) {
    int calls = 0;
    const Coefficient counted = [&calls](double x, double y) { return ++calls, x + y; };
    const FormulaScope scope(Definitions{{"twice", {"2 * data"}}}, {{"data", counted}});
    const auto k = scope.compile({"twice + 1"});
    EXPECT_EQ(k(1, 2), 7);
    EXPECT_EQ(scope.compile({"twice * data"})(1, 2), 18);
    EXPECT_EQ(calls, 1);
    EXPECT_EQ(k(1, 3), 9);
}

TEST(Formula, GivesEachThreadItsOwnValuesOverLongArrays) {
    const auto formula = FormulaScope(Definitions{{"s", {"sin(x) * cos(y)"}}}).compile({"s + exp(s) + x^y"});
    const auto check = [&](int seed) {
        std::vector<double> x(20'000);
        std::vector<double> y(x.size());
        std::vector<double> values(x.size());
        for (std::size_t p = 0; p < x.size(); ++p) {
            x[p] = 0.001 * static_cast<double>(p % 1500);
            y[p] = seed + 0.1 * static_cast<double>(p % 7);
        }
        formula.evaluate(x, y, values);
        for (std::size_t p = 0; p < x.size(); ++p) {
            const double s = std::sin(x[p]) * std::cos(y[p]);
            ASSERT_NEAR(values[p], s + std::exp(s) + std::pow(x[p], y[p]), 1e-13);
        }
    };
    std::vector<std::jthread> threads(4);
    for (int i = 0; i < 4; ++i) threads[i] = std::jthread(check, i);
}

/// A random formula with the fewest brackets, and its value worked out alongside.
struct Sample {
    std::string text;
    double value;
    int precedence;

    [[nodiscard]] std::string within(int outer) const { return precedence < outer ? "(" + text + ")" : text; }
};

// Dyadic numbers keep the arithmetic exact, so comparisons have one right answer.
constexpr Point sample_point{1.5, -0.25};

Sample random_sample(std::mt19937& random, int depth) {
    enum Precedence { choice, either, both, comparison, sum, product, power, atom };
    if (depth == 0) {
        const std::vector<Sample> leaves{{"x", sample_point.x, atom},
                                         {"y", sample_point.y, atom},
                                         {"0", 0, atom},
                                         {"0.5", 0.5, atom},
                                         {"2", 2, atom}};
        return leaves[random() % leaves.size()];
    }
    const auto operand = [&] { return random_sample(random, static_cast<int>(random() % depth)); };
    const Sample a = operand();
    const Sample b = operand();
    const Sample c = operand();
    const auto join = [&](const char* symbol, double value, int precedence) {
        return Sample{a.within(precedence) + symbol + b.within(precedence + 1), value, precedence};
    };
    const auto truth = [](bool holds) { return holds ? 1.0 : 0.0; };
    const std::vector<Sample> forms{
        join("+", a.value + b.value, sum),
        join("-", a.value - b.value, sum),
        join("*", a.value * b.value, product),
        join("&&", truth(a.value != 0 && b.value != 0), both),
        join("||", truth(a.value != 0 || b.value != 0), either),
        {a.within(sum) + "<" + b.within(sum), truth(a.value < b.value), comparison},
        {"-" + a.within(product), -a.value, product},
        {a.within(product) + "/4", a.value / 4, product},
        {a.within(atom) + "^2", a.value * a.value, power},
        {"max(" + a.text + "," + b.text + ")", std::max(a.value, b.value), atom},
        {a.within(either) + "?" + b.text + ":" + c.text, a.value != 0 ? b.value : c.value, choice}};
    return forms[random() % forms.size()];
}

TEST(Formula, AgreesWithDirectEvaluationOfRandomExpressions) {
    std::mt19937 random(1989);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    for (int i = 0; i < 2000; ++i) {
        const Sample sample = random_sample(random, 4);
        ASSERT_DOUBLE_EQ(at(sample.text, sample_point.x, sample_point.y), sample.value) << sample.text;
    }
}

TEST(Formula, RaisesToPowersAsTheStandardLibraryDoes) {
    for (int halves = -6; halves <= 20; ++halves) {
        const double exponent = halves / 2.0;
        const double wanted = std::pow(1.3, exponent);
        EXPECT_NEAR(at(fmt::format("x^{}", exponent), 1.3), wanted, 1e-15 * wanted) << exponent;
        EXPECT_NEAR(at(fmt::format("pow(y, {})", exponent), 0, 1.3), wanted, 1e-15 * wanted) << exponent;
    }
}

/// A grid whose lines may coincide, or the same with one flaw: a short last row, or a point moved along x or y.
Points random_points(std::mt19937& random) {
    const auto axis = [&] {
        const std::vector<double> pool{0.0, -0.0, 0.1, -0.7, 1.3, 2.9};
        std::vector<double> lines(1 + random() % (random() % 4 == 0 ? 90 : 5));
        for (double& each : lines) each = pool[random() % pool.size()];
        return lines;
    };
    const auto xs = axis();
    Points points;
    points.assign_grid(xs, axis());
    const auto flaw = random() % 6;
    if (flaw == 0) points.x[random() % points.size()] *= -1;
    if (flaw == 1) points.y[random() % points.size()] *= -1;
    if (flaw == 2) {
        points.x.pop_back();
        points.y.pop_back();
    }
    return points;
}

TEST(Formula, GivesTheSameBitsHoweverThePointsAreGrouped) {
    std::mt19937 random(1989);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    const Coefficient data = [](double x, double y) { return x - 3 * y; };
    const Definitions definitions{{"s", {"sin(pi * x)"}}, {"g", {"exp(x * y)"}}};
    for (int i = 0; i < 60; ++i) {
        const FormulaScope shared(definitions, {{"data", data}});
        const std::vector<std::string> texts{random_sample(random, 4).text, "s", "atan2(y, -1)", "y",
                                             "g^3 * s + cos(y) / exp(x * y) + data * atan2(x, -1)"};
        for (int visit = 0; visit < 3; ++visit) {
            const Points points = random_points(random);
            for (const auto& text : texts) {
                const auto together = sample(shared.compile({text}), points);
                const auto alone = FormulaScope(definitions, {{"data", data}}).compile({text});
                for (std::size_t p = 0; p < points.size(); ++p) {
                    ASSERT_EQ(std::bit_cast<std::uint64_t>(together[p]),
                              std::bit_cast<std::uint64_t>(alone(points.x[p], points.y[p])))
                        << text << " at point " << p;
                }
            }
        }
    }
}

}  // namespace
}  // namespace lumr
