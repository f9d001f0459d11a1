#include <gtest/gtest.h>
#include <cmath>
#include <complex>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/io/problem_file.hpp>
#include <lumr/problems/builtin.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr {
namespace {

const Options accurate{.method = Method::gropp_keyes, .tolerance = 1e-10};
const Corner centre{{1, 1}, 2. / 3};

/// The maximum error with the corners fitted, over that without.
double error_ratio(const Tessellation& grid, Problem problem, const std::vector<Corner>& corners) {
    const Report plain = Solver(grid, problem, accurate).solve().report();
    problem.corners = corners;
    const Report fitted = Solver(grid, problem, accurate).solve().report();
    EXPECT_LE(fitted.iterations, plain.iterations + 5);
    return fitted.error_max.value() / plain.error_max.value();
}

/// [0, 2]^2 less its upper right quarter, turned anticlockwise by some right angles.
Tessellation l_shape(int turns = 0, Counts cells = 8) {
    const std::array maps{"0.\n00", ".0\n00", "00\n.0", "00\n0."};
    return Tessellation::from_map({0, 2}, {0, 2}, maps.at(turns), cells).with_tiles(4);
}

/// The n-th harmonic function that vanishes on both sides of that shape's corner, at an offset from it.
double mode(int n, double x, double y, int turns = 0) {
    constexpr double pi = std::numbers::pi;
    const std::complex z(x, y);
    const double angle = std::arg(z * std::polar(1.0, -(1.25 + turns / 2.0) * pi)) + 0.75 * pi;
    return std::pow(std::abs(z), 2. * n / 3) * std::sin(2. * n / 3 * angle);
}

std::string refusal(const Problem& problem) {
    try {
        Solver(l_shape(), problem, accurate).solve();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

ProblemFile builtin(const std::string& name) {
    return parse_problem(builtin_text(name).value(), name);
}

TEST(CornerFitting, CutsTheErrorOfProblems8And9AtEveryLevel) {
    const ProblemFile diffusion = builtin("gk8-local");
    const ProblemFile inflow = builtin("gk9-local");
    for (int level = 0; level <= 3; ++level) {
        EXPECT_LT(error_ratio(diffusion.tessellation.capped(level), diffusion.problem, {centre}), 0.2) << level;
        EXPECT_LT(error_ratio(inflow.tessellation.capped(level), inflow.problem, {{{1, 1}, 1. / 3}}), 0.45) << level;
    }
}

/// Three singular terms and a smooth part, all turned with the shape.
Problem mixture(int turns, double smooth) {
    const auto local = [=](double x, double y) {
        return std::complex(x - 1, y - 1) * std::polar(1.0, -turns * std::numbers::pi / 2);
    };
    const auto wave = [=](double x, double y) { return smooth * std::sin(local(x, y).real() + local(x, y).imag()); };
    const auto u = [=](double x, double y) {
        const auto term = [&](int n) { return mode(n, x - 1, y - 1, turns); };
        return term(1) + term(2) - 0.7 * term(4) + 3 + wave(x, y) + local(x, y).real() * local(x, y).imag() / 2;
    };
    return {.equation = {.f = [=](double x, double y) { return 2 * wave(x, y); }}, .exact = u};
}

TEST(CornerFitting, HelpsWithFurtherSingularAndSmoothTermsAlikeInEveryOrientation) {
    for (const double smooth : {-1.0, 1.0}) {
        for (const int cells : {4, 16}) {
            const auto ratio = [&](int turns) {
                return error_ratio(l_shape(turns, cells), mixture(turns, smooth), {centre});
            };
            const double upright = ratio(0);
            EXPECT_LT(upright, cells == 4 ? 0.7 : 0.5);  // The smooth part costs O(h), which fades beside h^p.
            for (const int turns : {1, 2, 3}) EXPECT_NEAR(ratio(turns), upright, 1e-3) << turns;
        }
    }
}

TEST(CornerFitting, HelpsWithAnisotropyOblongCellsAndVariableCoefficients) {
    const Problem anisotropic{.equation = {.k = {400.0, 100.0}},
                              .exact = [](double x, double y) { return mode(1, (x - 1) / 2, y - 1); }};
    EXPECT_LT(error_ratio(l_shape(), anisotropic, {centre}), 0.5);

    const auto u = [](double x, double y) { return mode(1, x - 1, y - 1); };
    EXPECT_LT(error_ratio(l_shape(0, {16, 8}), {.exact = u}, {centre}), 0.5);

    // With b = grad k, the operator is -k times the Laplacian, plus c.
    const Equation variable{.k = [](double x, double y) { return 1 + x + 2 * y; }, .b = {1.0, 2.0}, .c = 1.0, .f = u};
    EXPECT_LT(error_ratio(l_shape(), {.equation = variable, .exact = u}, {centre}), 0.5);
}

TEST(CornerFitting, ServesTwoCornersOfOneTile) {
    const auto grid = Tessellation::from_map({0, 3}, {0, 2}, "0.0\n000", 16);
    const Problem problem{.exact = [](double x, double y) { return mode(1, x - 1, y - 1) + mode(1, x - 2, y - 1, 1); }};
    EXPECT_LT(error_ratio(grid, problem, {centre, {{2, 1}, 2. / 3}}), 0.5);
}

TEST(CornerFitting, KeepsTheMaximumPrincipleInAStrongFlow) {
    const Problem problem{
        .equation = {.b = {500.0, -300.0}}, .boundary = {value(0.0), value(1.0).on(Side::left)}, .corners = {centre}};
    const Report report = Solver(l_shape(), problem, accurate).solve().report();
    EXPECT_GT(report.min, -1e-7);
    EXPECT_LT(report.max, 1 + 1e-7);
}

TEST(CornerFitting, RefusesWhatItCannotServe) {
    const auto expect = [](const Problem& problem, std::string_view cause) {
        EXPECT_NE(refusal(problem).find(cause), std::string::npos) << refusal(problem);
    };
    for (const Point at : {Point{0, 0}, {0.5, 0.5}, {1, 1.5}, {1.01, 1}, {1.5, 1.5}, {9, 9}, {NAN, 1}}) {
        expect({.exact = 1.0, .corners = {{at, 0.5}}}, "not a re-entrant corner");
    }
    for (const double exponent : {-0.5, 0.0, 1.0, std::nan("")}) {
        expect({.exact = 1.0, .corners = {{{1, 1}, exponent}}}, "between 0 and 1");
    }
    expect({.exact = 1.0, .corners = {centre, centre}}, "twice");
    expect({.boundary = {value(1.0), flux(0.0).on(Side::top)}, .corners = {centre}}, "the top side");
    expect({.boundary = {value(1.0), value(0.0).on(Side::top)}, .corners = {centre}}, "jumps");
    expect({.boundary = {value([](double x, double) { return x > 1 ? 1.0 : 0.0; })}, .corners = {centre}}, "jumps");
}

TEST(CornerFitting, IsReadFromOneSectionOrSeveral) {
    const std::string domain = "[domain]\nx = [0, 3]\ny = [0, 2]\nmap = \"0.0\\n000\"\n";
    const auto corners = [&](const std::string& text) {
        return parse_problem(domain + text, "u.toml").problem.corners;
    };
    EXPECT_DOUBLE_EQ(corners("[corner]\nat = [1, 1]\nexponent = '2/3'").at(0).exponent, 2. / 3);
    const auto both = corners("[[corner]]\nat = [1, 1]\nexponent = 0.5\n[[corner]]\nat = [2, 1]\nexponent = 0.5");
    EXPECT_EQ(both.at(1).at, (Point{2, 1}));
    const auto set =
        parse_problem(domain, "u.toml", {{"corner.at", "[1,1]", "--set"}, {"corner.exponent", "1/2", "--set"}});
    EXPECT_EQ(set.problem.corners.at(0).exponent, 0.5);
    EXPECT_THROW(corners("[corner]\nat = [1, 1]"), InputError);
    EXPECT_THROW(corners("[corner]\nat = [0, 1]\nexponent = 0.5"), InputError);
}

}  // namespace
}  // namespace lumr
