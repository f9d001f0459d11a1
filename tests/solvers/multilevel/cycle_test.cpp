#include <lumr/solvers/multilevel/cycle.hpp>

#include <gtest/gtest.h>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/solvers/multilevel/cycle_krylov.hpp>

#include "support/random_boxes.hpp"

namespace lumr::multilevel {
namespace {

TEST(Cycle, IsSymmetricAndPositiveOnRefinedMapsInThreeDimensions) {
    for (unsigned seed = 0; seed < 8; ++seed) {
        const Tessellation tiles = test::random_tessellation_in(3, seed, 1, 5);
        BoxMatrix matrix(TileMap::of(tiles), {}, true, true);
        test::assemble_cells(matrix, seed, 10, 0);
        matrix.finish({});
        ASSERT_TRUE(matrix.is_symmetric());
        const Cycle<double> cycle(matrix, {.most_last_points = 30, .over_relaxation = 1.2});
        const auto applied = [&](const Array& r) {
            Array z = matrix.space().zeros();
            cycle.apply(r.data(), z.data());
            return z;
        };
        const Array a = test::random_on(matrix, 1);
        const Array b = test::random_on(matrix, 2);
        const double energy = matrix.space().dot(a, applied(a));
        EXPECT_GT(energy, 0);
        EXPECT_NEAR(matrix.space().dot(a, applied(b)), matrix.space().dot(b, applied(a)), 1e-10 * energy) << seed;
    }
}

TEST(Cycle, ReadsNothingOfWhatItsOutputHeld) {
    const Tessellation tiles = Tessellation::from_map({0, 1}, {0, 1}, "0.\n00", 8);
    BoxMatrix matrix(TileMap::of(tiles), {}, true, true);
    test::assemble_cells(matrix, 1, 10, 0);
    matrix.finish({});
    const Array r = test::random_on(matrix, 1);
    for (const double most_last_points : {30.0, 1000.0}) {  // Several grids, and one.
        const Cycle<double> cycle(matrix, {.most_last_points = most_last_points});
        Array clean = matrix.space().zeros();
        Array used = clean;
        std::ranges::fill(used, 1e30);
        cycle.apply(r.data(), clean.data());
        cycle.apply(r.data(), used.data());
        for (const Box& box : matrix.leaves().boxes) {
            const auto in_box = [&](const Array& z) { return std::span(z).subspan(box.start, box.size()); };
            EXPECT_TRUE(std::ranges::equal(in_box(used), in_box(clean))) << most_last_points;
        }
    }
}

TEST(Cycle, ConvergesQuicklyInAnyDimensionAndPrecision) {
    for (unsigned seed = 0; seed < 18; ++seed) {
        const int dimension = 1 + static_cast<int>(seed % 3);
        const bool flows = seed % 2 == 1;
        const Tessellation tiles =
            test::random_tessellation_in(dimension, seed, 1, std::array{900, 40, 9}[dimension - 1]);
        BoxMatrix matrix(TileMap::of(tiles), {}, !flows, true);
        test::assemble_cells(matrix, seed, 3, flows ? 5 : 0);
        matrix.finish({});
        const auto precision = seed < 12 ? CycleKrylov::Precision::single : CycleKrylov::Precision::full;
        const auto solver = CycleKrylov::make(matrix, matrix.is_symmetric(), precision, {.most_last_points = 100}, 0);
        const Array load = test::random_on(matrix, seed);
        const double target = 1e-8 * matrix.space().norm(load);
        Monitor monitor(target, 40);
        Array x(load.size());
        EXPECT_EQ(solver->solve(load, x, monitor), StopReason::tolerance) << seed;
        EXPECT_LT(matrix.space().norm(residual_of(matrix, load, x)), 2 * target) << seed;
    }
}

}  // namespace
}  // namespace lumr::multilevel
