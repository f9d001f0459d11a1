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
                                                            {"!x", 0},
                                                            {"!(x - 3)", 1},
                                                            {"!!x", 1},
                                                            {"!(x < 1)", 1},
                                                            {"!x || y", 1},
                                                            {"!0 && 0", 0},
                                                            {"y > 1 && !(x > 5)", 1},
                                                            {"!x ? 5 : 6", 6},
                                                            {"(!x) == 0", 1},
                                                            {"2 * !0", 2},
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
                                                                 {"not x", "write !"},
                                                                 {"!x < 1", "!(x < 1)"},
                                                                 {"x!", "!="},
                                                                 {"!", "too soon"},
                                                                 {"x * z", "[domain] has no z"},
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

TEST(Formula, HasACoordinateForEachAxisOfTheDomain) {
    EXPECT_EQ(FormulaScope({}, {}, {}, 3).compile({"x + 10 * y + 100 * z"})(1, 2, 3), 321);
    EXPECT_EQ(FormulaScope({}, {}, {}, 1).compile({"x^2"}).at({3, 0, 0}, 1), 9);
    EXPECT_THROW(static_cast<void>(FormulaScope({}, {}, {}, 1).compile({"x * y"})), InputError);
}

TEST(Formula, TakesAFilesOwnZBeforeTheCoordinate) {
    const Coefficient height = [](double x, double y) { return x * y; };
    for (const int dimension : {2, 3}) {
        const auto twice_z = [&](const Definitions& definitions, const FormulaScope::Fields& fields) {
            return FormulaScope(definitions, fields, {}, dimension).compile({"2 * z"}).at({2, 3, 100}, dimension);
        };
        EXPECT_EQ(twice_z({{"z", {"x + y"}}}, {}), 10);
        EXPECT_EQ(twice_z({}, {{"z", height}}), 12);
    }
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
        {"(!" + a.within(atom) + ")", truth(a.value == 0), atom},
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

/// A grid whose lines may coincide, or the same with one flaw: a short last row, or a point moved along an axis.
Points random_points(std::mt19937& random, int dimension) {
    const std::vector<double> pool{0.0, -0.0, 0.1, -0.7, 1.3, 2.9};
    const std::size_t longest = dimension == 3 ? 20 : 90;
    Points lines;
    for (auto& along : std::span(lines.along).first(dimension)) {
        along.resize(1 + random() % (random() % 4 == 0 ? longest : 5));
        for (double& each : along) each = pool[random() % pool.size()];
    }
    Points points;
    points.assign_grid(lines.arrays());
    const auto flaw = static_cast<int>(random() % (2 * dimension + 2));
    if (flaw < dimension) points.along[flaw][random() % points.size()] *= -1;
    for (int axis = 0; flaw == dimension && axis < dimension; ++axis) points.along[axis].pop_back();
    return points;
}

/// These formulas and a random one must give on many points what they give on each alone.
void expect_same_bits_in_any_group(int dimension, const Definitions& definitions, std::vector<std::string> texts) {
    std::mt19937 random(1989);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
    const Coefficient data = [](double x, double y, double z) { return x - 3 * y + 7 * z; };
    const auto scope = [&] { return FormulaScope(definitions, {{"data", data}}, {}, dimension); };
    texts.emplace_back();
    for (int i = 0; i < 60; ++i) {
        const FormulaScope shared = scope();
        texts.back() = random_sample(random, 4).text;
        for (int visit = 0; visit < 3; ++visit) {
            const Points points = random_points(random, dimension);
            for (const auto& text : texts) {
                const auto together = sample(shared.compile({text}), points);
                const auto alone = scope().compile({text});
                for (std::size_t p = 0; p < points.size(); ++p) {
                    ASSERT_EQ(std::bit_cast<std::uint64_t>(together[p]),
                              std::bit_cast<std::uint64_t>(alone.at(points[p], dimension)))
                        << text << " at point " << p;
                }
            }
        }
    }
}

TEST(Formula, GivesTheSameBitsHoweverThePointsAreGroupedInOneDimension) {
    expect_same_bits_in_any_group(1, {{"s", {"sin(pi * x)"}}, {"y", {"x^2 - 1"}}},
                                  {"s", "x", "s + data * atan2(x, -1)"});
}

TEST(Formula, GivesTheSameBitsHoweverThePointsAreGroupedInTwoDimensions) {
    expect_same_bits_in_any_group(2, {{"s", {"sin(pi * x)"}}, {"g", {"exp(x * y)"}}},
                                  {"s", "atan2(y, -1)", "y", "g^3 * s + cos(y) / exp(x * y) + data * atan2(x, -1)"});
}

TEST(Formula, GivesTheSameBitsHoweverThePointsAreGroupedInThreeDimensions) {
    expect_same_bits_in_any_group(
        3, {{"s", {"sin(pi * x)"}}, {"g", {"exp(x * z)"}}},
        {"s * atan2(z, -1)", "z", "atan2(y, -1) + z", "g^3 * s + cos(y * z) / exp(x * y) + data * atan2(x, -1)"});
}

}  // namespace
}  // namespace lumr
