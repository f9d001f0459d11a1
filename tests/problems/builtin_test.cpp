#include <lumr/problems/builtin.hpp>

#include <gtest/gtest.h>
#include <algorithm>
#include <cmath>

#include <lumr/io/problem_file.hpp>

namespace lumr {
namespace {

ProblemFile load(std::string_view name, const std::vector<Override>& overrides = {}) {
    return parse_problem(builtin_text(name).value_or(""), std::string(name), overrides);
}

/// The derivative along a unit vector, by central differences of sixth order.
Coefficient slope(const Coefficient& u, Point direction, double h = 1e-3) {
    return [=](double x, double y) {
        const auto across = [&](double s) {
            return u(x + s * direction.x, y + s * direction.y) - u(x - s * direction.x, y - s * direction.y);
        };
        return (45 * across(h) - 9 * across(2 * h) + across(3 * h)) / (60 * h);
    };
}

/// The terms of -div(k grad u) + b . grad u + c u at a point.
std::array<double, 5> terms(const Equation& equation, const Coefficient& u, Point p, double h = 1e-3) {
    const auto u_x = slope(u, {1, 0}, h);
    const auto u_y = slope(u, {0, 1}, h);
    const auto flow_x = [&](double x, double y) { return -equation.k.x(x, y) * u_x(x, y); };
    const auto flow_y = [&](double x, double y) { return -equation.k.y(x, y) * u_y(x, y); };
    return {slope(flow_x, {1, 0}, h)(p.x, p.y), slope(flow_y, {0, 1}, h)(p.x, p.y),
            equation.b.x(p.x, p.y) * u_x(p.x, p.y), equation.b.y(p.x, p.y) * u_y(p.x, p.y),
            equation.c(p.x, p.y) * u(p.x, p.y)};
}

struct Segment {
    Side side;
    Point middle;
    Point normal;
};

std::vector<Segment> boundary_of(const Tessellation& tessellation) {
    constexpr std::array<TileId, 4> steps{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
    std::vector<Segment> segments;
    for (const TileId id : tessellation.tiles()) {
        const TileGrid grid = tessellation.grid(id);
        for (const Side side : all_sides) {
            const auto [i, j] = steps.at(static_cast<std::size_t>(side));
            if (tessellation.has({id.column + i, id.row + j})) continue;
            const Point middle{grid.x(grid.cells.x * (1 + i) / 2.0), grid.y(grid.cells.y * (1 + j) / 2.0)};
            segments.push_back({side, middle, {1.0 * i, 1.0 * j}});
        }
    }
    return segments;
}

const BoundaryCondition* condition_on(const Problem& problem, const Segment& segment) {
    const BoundaryCondition* last = nullptr;
    for (const auto& entry : problem.boundary) {
        const bool on_side = std::ranges::count(entry.sides, segment.side) > 0;
        if (on_side && entry.condition(segment.middle.x, segment.middle.y) != 0) last = &entry;
    }
    return last;
}

TEST(Builtins, AreListedInOrderWithTheirTitles) {
    const auto problems = builtin_problems();
    ASSERT_EQ(problems.size(), 25U);
    for (int i = 0; i < 12; ++i) EXPECT_EQ(problems[i].name, "gk" + std::to_string(i + 1));
    for (const auto& problem : problems) EXPECT_EQ(load(problem.name).title, problem.title);
    EXPECT_FALSE(builtin_text("gk13"));
}

TEST(Builtins, ExactSolutionsSatisfyTheirEquations) {
    for (const auto& builtin : builtin_problems()) {
        const auto file = load(builtin.name);
        EXPECT_EQ(file.problem.exact.has_value(), builtin.name != "gk12");
        if (!file.problem.exact || builtin.name.starts_with("nist-")) continue;
        for (const TileId id : file.tessellation.tiles()) {
            const TileGrid grid = file.tessellation.grid(id);
            const Point p{grid.x(0.37 * grid.cells.x), grid.y(0.58 * grid.cells.y)};
            double sum = 0;
            double size = 1;
            for (const double term : terms(file.problem.equation, *file.problem.exact, p)) {
                sum += term;
                size += std::abs(term);
            }
            ASSERT_NEAR(sum, file.problem.equation.f(p.x, p.y), 1e-8 * size) << builtin.name;
        }
    }
}

TEST(Builtins, NistSolutionsSatisfyTheirEquationsEvenInTheirLayers) {
    constexpr double h = 5e-5;  // A twentieth of the narrowest front.
    for (const auto& builtin : builtin_problems()) {
        if (!builtin.name.starts_with("nist-")) continue;
        const auto file = load(builtin.name);
        for (const TileId id : file.tessellation.tiles()) {
            const TileGrid grid = file.tessellation.grid(id);
            for (int point = 0; point < 16 * 16; ++point) {
                const int row = point / 16;
                const Point p{grid.x(point % 16 + 0.37), grid.y(row + 0.58)};
                double sum = 0;
                double size = 1;
                for (const double term : terms(file.problem.equation, *file.problem.exact, p, h)) {
                    sum += term;
                    size += std::abs(term);
                }
                ASSERT_NEAR(sum, file.problem.equation.f(p.x, p.y), 1e-4 * size) << builtin.name;
            }
        }
    }
}

TEST(Builtins, KelloggsSolutionAndFluxAreContinuousBetweenTheSquares) {
    const Problem problem = load("nist-kellogg").problem;
    for (const Point along : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
        const Point across{-along.y, along.x};
        const auto value_and_flux = [&](double offset) {
            const double x = along.x / 2 + offset * across.x;
            const double y = along.y / 2 + offset * across.y;
            return std::pair((*problem.exact)(x, y),
                             problem.equation.k.x(x, y) * slope(*problem.exact, across, 1e-7)(x, y));
        };
        EXPECT_NEAR(value_and_flux(1e-6).first, value_and_flux(-1e-6).first, 1e-6);
        EXPECT_NEAR(value_and_flux(1e-6).second, value_and_flux(-1e-6).second, 1e-5);
    }
}

TEST(Builtins, ExactSolutionsSatisfyTheirBoundaryConditions) {
    using Kind = BoundaryCondition::Kind;
    int checked = 0;
    for (const auto& builtin : builtin_problems()) {
        const auto file = load(builtin.name);
        if (!file.problem.exact) continue;
        for (const auto& segment : boundary_of(file.tessellation)) {
            const auto* entry = condition_on(file.problem, segment);
            if (entry == nullptr) continue;
            const auto [x, y] = segment.middle;
            const double u = (*file.problem.exact)(x, y);
            const double u_n = slope(*file.problem.exact, segment.normal)(x, y);
            double left = entry->a(x, y) * u_n + entry->b(x, y) * u;
            if (entry->kind == Kind::value) left = u;
            if (entry->kind == Kind::derivative) left = u_n;
            ASSERT_NEAR(left, entry->c(x, y), 1e-10) << entry->label;
            ++checked;
        }
    }
    EXPECT_EQ(checked, 8 + 5 * 32);  // The top of problem 2, and all round 4, 5, 6, 7 and 7-local.
}

TEST(Builtins, CornerSolutionsVanishOnBothLegsAndAtTheCorner) {
    for (const auto* name : {"gk8", "gk9", "gk10", "gk8-local", "gk9-local", "gk10-local"}) {
        const auto problem = load(name).problem;
        const auto u = problem.exact.value_or(1.0);
        for (const Point p : {Point{1, 1}, {1, 1.5}, {1.5, 1}, {1 + 1e-15, 2}, {2, 1 + 1e-15}}) {
            EXPECT_NEAR(u(p.x, p.y), 0, 1e-14) << name;
        }
        EXPECT_NEAR(u(0, 1), std::sqrt(3.0) / 2, 1e-14) << name;
        EXPECT_EQ(problem.equation.b.x(1, 1), 0) << name;
    }
}

TEST(Builtins, HaveThePapersShapes) {
    EXPECT_EQ(load("gk8", {{"domain.tiles", "2", "--tiles"}}).tessellation.map(), "0.\n00\n");
    EXPECT_EQ(load("gk11").tessellation.tiles().size(), 48U);
    for (const std::string name : {"gk7", "gk8", "gk9", "gk10"}) {
        EXPECT_EQ(load(name + "-local").tessellation.capped(0).with_cells(16), load(name).tessellation) << name;
    }
}

TEST(Builtins, ProblemTwelveIsInsulatedOnItsHolesAlone) {
    const auto file = load("gk12");
    int insulated = 0;
    for (const auto& segment : boundary_of(file.tessellation)) {
        const auto* entry = condition_on(file.problem, segment);
        ASSERT_NE(entry, nullptr);
        const bool outer = std::max(std::abs(segment.middle.x - 5), std::abs(segment.middle.y - 5)) == 5;
        EXPECT_EQ(entry->kind, outer ? BoundaryCondition::Kind::value : BoundaryCondition::Kind::derivative);
        insulated += outer ? 0 : 1;
    }
    EXPECT_EQ(insulated, 16);
}

}  // namespace
}  // namespace lumr
