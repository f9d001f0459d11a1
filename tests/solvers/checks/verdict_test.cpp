// Converged must mean right, however badly a problem is scaled.
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <lumr/solvers/matrix_solver.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::unit_square;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Coefficient in_box(Point low, Point high) {
    return [=](double x, double y) { return x > low.x && x < high.x && y > low.y && y < high.y; };
}

/// From 1 on the left to 0 on the right, between insulated walls.
Problem left_to_right(std::vector<Region> regions = {}) {
    return {.regions = std::move(regions),
            .boundary = {flux(0.0), value(1.0).on(Side::left).named("in"), value(0.0).on(Side::right).named("out")}};
}

TEST(Verdict, APenaltyHidesNoOtherRowFromAnyMethod) {
    const Coefficient box = in_box({0.3, 0.4}, {0.5, 0.7});
    const auto grid = unit_square(4, 8);
    const Problem held{.regions = {{.where = box, .value = 1.0}}, .boundary = {value(0.0)}};
    const double expected = Solver(grid, held, {.method = Method::direct}).solve().at(0.25, 0.5);
    for (const double penalty : {1e12, 1e30}) {
        const Problem problem{.regions = {{.where = box, .c = penalty, .f = penalty}}, .boundary = {value(0.0)}};
        for (const Method method :
             {Method::automatic, Method::direct, Method::ilu, Method::milu, Method::schwarz, Method::acm1, Method::acm2,
              Method::asc, Method::hybrid, Method::balancing, Method::multilevel}) {
            EXPECT_NEAR(Solver(grid, problem, {.method = method}).solve().at(0.25, 0.5), expected, 1e-5)
                << name_of(method) << ' ' << penalty;
        }
        const auto on_phantom = [&](Method method) {
            return Solver(grid, problem, {.method = method, .scheme = Scheme::phantom}).solve().at(0.25, 0.5);
        };
        EXPECT_NEAR(on_phantom(Method::gropp_keyes), on_phantom(Method::direct), 1e-5);
    }
}

TEST(Verdict, RowsOfAMatrixMayBeInAnyUnits) {
    EXPECT_TRUE(rc::check([](unsigned seed) {
        constexpr int side = 8;
        const auto wanted = test::random_vector(side * side, seed, 1, 2);
        const auto digits = test::random_vector(side * side, seed + 1, -30, 30);
        std::vector<SparseMatrix::Entry> entries;
        for (int row = 0; row < side * side; ++row) {
            const double unit = digits[row] > 20 ? std::pow(10, digits[row]) : 1;
            entries.push_back({row, row, 4 * unit});
            for (const int column : {row - side, row - 1, row + 1, row + side}) {
                if (column >= 0 && column < side * side) entries.push_back({row, column, seed % 2 == 0 ? -1 : -unit});
            }
        }
        const SparseMatrix matrix(side * side, side * side, entries);
        std::vector<double> load(wanted.size());
        matrix.apply(wanted, load);
        const Method method = std::array{Method::ilu, Method::schwarz, Method::direct}[seed / 2 % 3];
        const auto [x, report] = MatrixSolver(matrix, {.method = method}).try_solve(load);
        // Where huge rows have huge couplings, the slightest correction beside them can swamp the residual of GMRES.
        if (method != Method::direct && seed % 2 == 1 && !report.converged()) {
            RC_ASSERT(report.warnings.at(0).find("divide each by its largest entry") != std::string::npos);
        } else {
            RC_ASSERT(report.converged());
            RC_ASSERT(test::max_difference(x, wanted) < 1e-5);
        }
    }));
}

TEST(Verdict, AMatrixThatIsSingularButForRoundingDoesNotConverge) {
    constexpr int size = 50;
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 0; row + 1 < size; ++row) {
        const double link = 0.1 * (1 + row % 7);
        entries.insert(entries.end(),
                       {{row, row, link}, {row + 1, row + 1, link}, {row, row + 1, -link}, {row + 1, row, -link}});
    }
    EXPECT_FALSE(MatrixSolver(SparseMatrix(size, size, entries)).try_solve(std::vector(size, 1.0)).report.converged());
}

TEST(Verdict, SourcesAndSinksThatCancelAreFlowsToo) {
    const Coefficient wave = [](double x, double) { return std::cos(2 * M_PI * x); };
    for (const Method method : {Method::skeleton, Method::multilevel, Method::ilu}) {
        const Problem insulated{.equation = {.f = wave}, .boundary = {flux(0.0)}};
        const Solution u = Solver(unit_square(4, 16), insulated, {.method = method, .tolerance = 1e-6}).solve();
        EXPECT_NEAR(4 * M_PI * M_PI * u.at(0, 0.5), 1, 1e-2) << name_of(method);
    }
}

TEST(Verdict, VeryLongCellsGiveTheLinearProfile) {
    const auto strip = Tessellation::uniform({0, 1e5}, {0, 0.03}, 1, 64);
    for (const Method method : {Method::automatic, Method::direct, Method::multilevel}) {
        const Solution u = Solver(strip, left_to_right(), {.method = method}).solve();
        EXPECT_NEAR(u.at(5e4, 0.01), 0.5, 1e-6);
        for (const Outflow& flow : u.report().outflow) EXPECT_NEAR(std::abs(flow.value) / 3e-7, 1, 1e-5);
    }
}

TEST(Verdict, AFloatingConductorFindsItsLevel) {
    const auto solve = [](double k, const Options& options) {
        return Solver(unit_square(2, 16), left_to_right({{.where = in_box({0.25, 0.25}, {0.75, 0.75}), .k = k}}),
                      options)
            .solve();
    };
    const double flow = solve(1e7, {}).report().outflow[1].value;
    for (const double k : {1e11, 1e14}) {
        const Solution u = solve(k, {});
        EXPECT_EQ(u.report().reason, StopReason::rounding_floor);
        EXPECT_NEAR(u.at(0.5, 0.5), 0.5, 1e-7);
        EXPECT_NEAR(u.report().outflow[0].value, -flow, 1e-6);
        EXPECT_NEAR(u.report().outflow[1].value, flow, 1e-6);
    }
    EXPECT_NEAR(solve(1e12, {.method = Method::direct, .scheme = Scheme::phantom}).at(0.5, 0.5), 0.5, 1e-7);
}

TEST(Verdict, AnIslandInANearInsulatorFindsItsLevel) {
    // The source in the good conductor on the left swells the load. The island lies halfway down the drop.
    const Problem problem{.equation = {.k = 1e-11},
                          .regions = {{.where = in_box({0, 0}, {0.25, 1}), .k = 1.0, .f = 32.0},
                                      {.where = in_box({0.5, 0}, {0.75, 1}), .k = 1.0}},
                          .boundary = {flux(0.0), value(0.0).on({Side::left, Side::right})}};
    for (const Method method : {Method::automatic, Method::schwarz})
        EXPECT_NEAR(Solver(unit_square(4, 8), problem, {.method = method}).solve().at(0.6, 0.5), 0.5, 1e-6);
}

TEST(Verdict, TheFlowThroughAConductorOrABarrierBalances) {
    for (const auto& [k, flow] : {std::pair(1e18, 2.0), {1e-18, 2e-18}}) {
        const Report report =
            Solver(unit_square(2, 12), left_to_right({{.where = in_box({0, 0}, {0.5, 1}), .k = k}})).solve().report();
        EXPECT_NEAR(report.outflow[0].value / flow, -1, 1e-5);
        EXPECT_NEAR(report.outflow[1].value / flow, 1, 1e-5);
    }
}

TEST(Verdict, WhereNothingFlowsNoiseIsNoImbalance) {
    for (const Method method : {Method::automatic, Method::ilu}) {
        const Report report =
            Solver(unit_square(3, 11), {.boundary = {value(293.15)}}, {.method = method}).solve().report();
        EXPECT_NEAR(report.min, 293.15, 1e-10);
        EXPECT_THAT(report.warnings, IsEmpty());
    }
}

TEST(Verdict, WhatRoundingDecidesFailsAndSaysWhatToChange) {
    const Report strip = Solver(Tessellation::uniform({0, 1e12}, {0, 1}, 1, 64), left_to_right()).try_solve().report();
    EXPECT_FALSE(strip.converged());
    EXPECT_THAT(strip.warnings, Contains(HasSubstr("times longer than wide")));

    // Whether refinement finds its flow is a matter of rounding.
    int unbalanced = 0;
    for (const double k : {1e-40, 1e-60, 1e-80, 1e-100}) {
        const Problem barrier = left_to_right({{.where = in_box({0.4, 0}, {0.6, 1}), .k = k}});
        const Report report = Solver(unit_square(2, 12), barrier).try_solve().report();
        unbalanced += report.reason == StopReason::unbalanced ? 1 : 0;
        if (report.converged()) {
            for (const Outflow& flow : report.outflow) EXPECT_NEAR(std::abs(flow.value) / (5 * k), 1, 1e-3) << k;
        } else {
            EXPECT_THAT(report.warnings, Contains(HasSubstr("`value` in a region"))) << k;
        }
    }
    EXPECT_GT(unbalanced, 0);
}

TEST(Verdict, ANegativeCNearAnEigenvalueIsWarnedOfUntilTheGridResolvesIt) {
    for (const Method method : {Method::automatic, Method::gropp_keyes}) {
        const auto solver = [&](double c, int cells) {
            return Solver(unit_square(4, cells), {.equation = {.c = c, .f = 1.0}, .boundary = {value(0.0)}},
                          {.method = method});
        };
        Solver near = solver(-19.7, 4);
        const Solution first = near.solve();
        EXPECT_THAT(first.report().warnings, Contains(HasSubstr("near an eigenvalue")));
        EXPECT_NEAR(near.solve().at(0.5, 0.5), first.at(0.5, 0.5), 1e-5);
        EXPECT_THAT(solver(-10, 4).solve().report().warnings, IsEmpty());
    }
    const Solution fine =
        Solver(unit_square(1, 200), {.equation = {.c = -19.7, .f = 1.0}, .boundary = {value(0.0)}}).solve();
    EXPECT_THAT(fine.report().warnings, IsEmpty());
    EXPECT_NEAR(fine.at(0.5, 0.5), 41.34, 0.5);
}

}  // namespace
}  // namespace lumr
