#include <lumr/io/problem_file.hpp>

#include <gtest/gtest.h>
#include <numbers>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

using Kind = BoundaryCondition::Kind;

constexpr const char* square = "[domain]\nx = [0, 1]\ny = [0, 1]\n";

constexpr const char* bracket = R"toml(format = 1
title = "Heated bracket"
[definitions]
power = 5e4
r = "sqrt((x - 1)^2 + (y - 1)^2)"
[domain]
x = [0, 0.5, 2]
y = [0, "pi"]
tiles = [4, 2]
cells = [8, 4]
map = """
2.
01
"""
[equation]
k = [52, "1 + x"]
b = [3, "y"]
c = 2
f = "power * r"
[[boundary]]
name = "air"
transfer = { h = 750, ambient = 20 }
[[boundary]]
side = ["bottom", "left"]
where = "x < 1"
value = 100
[[boundary]]
side = "top"
robin = { a = 1, b = 2, c = 3 }
[solver]
method = "gropp-keyes"
convection = "central"
tolerance = 1e-6
max_iterations = 70
restart = 20
threads = 3
[output]
probes = [[0.5, 0.25]]
)toml";

testing::AssertionResult is_refused(const std::string& text, const std::string& start, const std::string& remedy,
                                    const std::vector<Override>& overrides = {}) {
    try {
        parse_problem(text, "p.toml", overrides);
    } catch (const InputError& error) {
        const std::string message = error.what();
        if (message.starts_with(start) && message.find(remedy) != message.npos) return testing::AssertionSuccess();
        return testing::AssertionFailure() << message;
    }
    return testing::AssertionFailure() << "accepted: " << text;
}

TEST(ProblemFile, GivesTheDomainAndTheEquation) {
    const auto file = parse_problem(bracket, "p.toml");
    EXPECT_EQ(file.title, "Heated bracket");
    EXPECT_EQ(file.tessellation.map(), "22..\n0011\n");
    EXPECT_EQ(file.tessellation.x_lines(), (std::vector<double>{0, 0.25, 0.5, 1.25, 2}));
    EXPECT_EQ(file.tessellation.y_lines().back(), std::numbers::pi);
    EXPECT_EQ(file.tessellation.cells(), Counts(8, 4));
    const auto& [k, b, c, f] = file.problem.equation;
    EXPECT_EQ((std::vector{k.x(4, 5), k.y(4, 5), b.x(4, 5), b.y(4, 6), c(4, 5), f(4, 5)}),
              (std::vector<double>{52, 5, 3, 6, 2, 25e4}));
    EXPECT_EQ(f.label(), "p.toml:19: equation.f = \"power * r\"");
    EXPECT_FALSE(file.problem.exact);
}

TEST(ProblemFile, GivesTheBoundaryInOrder) {
    const auto boundary = parse_problem(bracket, "p.toml").problem.boundary;
    ASSERT_EQ(boundary.size(), 3U);
    EXPECT_EQ(boundary[0].kind, Kind::transfer);
    EXPECT_EQ(boundary[0].name, "air");
    EXPECT_EQ(boundary[0].b(0, 0), 750);
    EXPECT_EQ(boundary[0].c(0, 0), 20);
    EXPECT_EQ(boundary[1].sides, (std::vector{Side::bottom, Side::left}));
    EXPECT_EQ(boundary[1].condition(1.5, 0), 0);
    EXPECT_EQ(boundary[1].label, "p.toml:23");
    EXPECT_EQ((std::vector{boundary[2].a(0, 0), boundary[2].b(0, 0), boundary[2].c(0, 0)}),
              (std::vector<double>{1, 2, 3}));
}

TEST(ProblemFile, GivesTheOptionsAndProbes) {
    const auto file = parse_problem(bracket, "p.toml");
    EXPECT_EQ(file.options.method, Method::gropp_keyes);
    EXPECT_EQ(file.options.convection, Convection::central);
    EXPECT_FALSE(file.options.scheme);
    EXPECT_EQ(file.options.tolerance, 1e-6);
    EXPECT_EQ((std::vector{file.options.max_iterations, file.options.restart, file.options.threads}),
              (std::vector{70, 20, 3}));
    EXPECT_EQ(file.probes, (std::vector<Point>{{0.5, 0.25}}));
}

TEST(ProblemFile, ErrorsNameTheFileLineKeyAndRemedy) {
    const std::vector<std::array<std::string, 3>> cases{
        {"cels = 4", "p.toml:4: domain.cels", "'cells'"},
        {"cells = 2.5", "p.toml:4: domain.cells", "whole number"},
        {"cells = 1", "p.toml:4: domain.cells", "from 2 up"},
        {"cells = 99999999999", "p.toml:4: domain.cells", "at most"},
        {"map = '0x'", "p.toml:4: domain.map", "digit"},
        {"map = '00'\ntiles = 3", "p.toml:5: domain.tiles", "multiple of 2"},
        {"x = [0, 2]", "p.toml:4", "once"},
        {"[equasion]", "p.toml:4: equasion", "'equation'"},
        {"[equation]\nf = sin(x)", "p.toml:5: `f = sin(x)`", "in quotes"},
        {"[equation]\nf = true", "p.toml:5: equation.f", "formula"},
        {"[equation]\nf = nan", "p.toml:5: equation.f", "finite"},
        {"[equation]\nk = -1", "p.toml:5: equation.k", "positive"},
        {"[equation]\nb = 1", "p.toml:5: equation.b", "[bx, by]"},
        {"[definitions]\nunused = '0,5'", "p.toml:5: definitions.unused", "0.5"},
        {"[boundary]\nvalue = 0", "p.toml:4: boundary", "[[boundary]]"},
        {"[[boundary]]\nside = 'top'", "p.toml:4: boundary.1", "add one of value"},
        {"[[boundary]]\nvalue = 0\nflux = 1", "p.toml:6: boundary.1.flux", "one condition"},
        {"[[boundary]]\nvalue = 0\nside = 'botom'", "p.toml:6: boundary.1.side", "'bottom'"},
        {"[[boundary]]\ntransfer = { h = 1 }", "p.toml:5: boundary.1.transfer", "'ambient' is missing"},
        {"[[boundary]]\nrobin = { a = 0, b = 0, c = 1 }", "p.toml:5: boundary.1.robin", "both 0"},
        {"[solver]\nmethod = 'gropp_keyes'", "p.toml:5: solver.method", "'gropp-keyes'"},
        {"[solver]\ntol = 1e-3", "p.toml:5: solver.tol", "'tolerance'"},
        {"[solver]\ntolerance = 'x'", "p.toml:5: solver.tolerance", "without x and y"},
        {"[output]\nprobes = [0.5, 0.5]", "p.toml:5: output.probes.1", "[[0.5, 0.5]]"},
        {"[output]\nprobes = [[2, 0]]", "p.toml:5: output.probes.1", "outside"},
        {"[[region]]\nk = 1", "p.toml:4: region", "'where' is missing"},
        {"[[region]]\nwhere = 1", "p.toml:4: region.1", "changes nothing"},
        {"[region]\nwhere = 1", "p.toml:4: region", "[[region]]"},
        {"cells = 4\nCELLS = 8", "p.toml:4: domain.cells", "another case"},
        {"# \u00e9 and \xE9\n", "p.toml:4", "UTF-8"}};
    for (const auto& [lines, start, remedy] : cases) EXPECT_TRUE(is_refused(square + lines, start, remedy));
    EXPECT_TRUE(is_refused("", "p.toml", "add [domain]"));
    EXPECT_TRUE(is_refused("format = 2\nnovelty = 1", "p.toml:1: format", "newer"));
    EXPECT_TRUE(is_refused("[domain]\nx = [1, 0]", "p.toml:2: domain.x", "increase"));
}

TEST(Overrides, ReplaceAndAddValuesBeforeTheFileIsInterpreted) {
    const auto file = parse_problem(bracket, "p.toml",
                                    {{"domain.tiles", "2", "--tiles"},
                                     {"domain.cells", "8x128", "--cells"},
                                     {"domain.max_level", "1", "--max-level"},
                                     {"definitions.power", "2 * x", "--set"},
                                     {"solver.method", "auto", "--method"},
                                     {"boundary.2.value", "7", "--set"},
                                     {"boundary.4.flux", "8", "--set"}});
    EXPECT_EQ(file.tessellation.map(), "1.\n01\n");
    EXPECT_EQ(file.tessellation.cells(), Counts(8, 128));
    EXPECT_EQ(file.problem.equation.f(4, 5), 40);
    EXPECT_EQ(file.options.method, Method::automatic);
    EXPECT_EQ(file.problem.boundary.at(1).c(0, 0), 7);
    EXPECT_EQ(file.problem.boundary.at(3).kind, Kind::flux);
    EXPECT_EQ(file.text, bracket);
}

TEST(Overrides, ErrorsNameTheirOrigin) {
    const std::vector<std::array<std::string, 3>> cases{
        {"domain.tiles", "3", "multiple of 2"}, {"domain.tiles", "0x8", "from 1 up"},
        {"solvr.restart", "3", "'solver'"},     {"boundary.9.value", "0", "list of 3"},
        {"boundary.value", "0", "boundary.1"},  {"title.x", "0", "one value"},
        {"domain.", "0", "section.key"}};
    for (const auto& [key, value, remedy] : cases) {
        EXPECT_TRUE(is_refused(bracket, "--flag: ", remedy, {{key, value, "--flag"}}));
    }
}

TEST(ProblemFile, ReadsTheSameAsWindowsSavesIt) {
    std::string marked = "\xEF\xBB\xBF";
    std::string wide = "\xFF\xFE";
    for (const char c : std::string_view(bracket)) {
        marked += c == '\n' ? "\r\n" : std::string{c};
        wide += {c, '\0'};
    }
    for (const auto& bytes : {marked, wide, wide.substr(2)}) EXPECT_EQ(parse_problem(bytes, "p.toml").text, bracket);
}

TEST(ProblemFile, ThatCannotBeReadIsAResourceError) {
    EXPECT_THROW(read_problem("no/such/file.toml"), ResourceError);
    EXPECT_THROW(read_problem(std::filesystem::temp_directory_path()), ResourceError);
}

}  // namespace
}  // namespace lumr
