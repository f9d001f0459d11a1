#include <gtest/gtest.h>

#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/coarse/algebraic/coarse_grid.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

/// How far an exact coarse solve is from finding x, given A x.
double miss_of(const CoarseSpace& space, const SpreadRows& matrix, const std::vector<double>& x) {
    const Array found = space.correction(SparseLu(space.galerkin(matrix).whole()), matrix.times(x));
    return test::max_difference(std::vector(found.begin(), found.end()), x);
}

TEST(Aggregates, StayWithinTheirSubdomainsAndHoldWhatIsConstantOnEach) {
    const SimplexPoisson model(2, 12);
    const auto [split, matrix] =
        SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {2, 2, 1})}, model.matrix);
    const Subdomains aggregates = aggregates_of({split, matrix}, 3);
    ASSERT_EQ(aggregates.count, 12);
    std::vector<double> steps;
    for (int p = 0; p < split.unknowns.size(); ++p) {
        EXPECT_EQ(aggregates.part_of[p] / 3, split.part_of(p));
        steps.push_back(std::sin(aggregates.part_of[p]));
    }
    EXPECT_LT(miss_of(constants_on(aggregates, split), matrix, steps), 1e-12);
    EXPECT_GT(miss_of(constants_on(aggregates_of({split, matrix}, 1), split), matrix, steps), 0.1);
}

TEST(Aggregates, HaveAFunctionForEachComponentOfANode) {
    const SparseMatrix scalar = SimplexPoisson(2, 6).matrix;
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < scalar.rows(); ++p) {
        scalar.for_each_in(p, [&](int q, double value) {
            entries.insert(entries.end(),
                           {{2 * p, 2 * q, value}, {2 * p + 1, 2 * q + 1, value}, {2 * p, 2 * q + 1, value / 2}});
        });
    }
    const SparseMatrix pairs(72, 72, entries);
    const auto matrix = SplitMatrix::from_whole({{}, subdomains_of_nodes(pairs, 2, 3), 2}, pairs);
    const Subdomains aggregates = aggregates_of(matrix, 2);
    std::vector<double> steps(72);
    for (int p = 0; p < 72; ++p) steps[p] = std::sin(aggregates.part_of[p] + 0.5 * (matrix.split.names[p] % 2));
    const CoarseSpace space = constants_on(aggregates, matrix.split);
    EXPECT_EQ(space.galerkin(matrix.rows).rows().total(), 12);
    EXPECT_LT(miss_of(space, matrix.rows, steps), 1e-12);
}

TEST(CoarseGrid, HoldsTheHatOfItsOneInnerVertex) {
    const SimplexPoisson model(2, 13);
    const auto [low, high] = std::ranges::minmax(model.points);
    const auto [split, matrix] =
        SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {2, 2, 1})}, model.matrix);
    std::vector<double> hat;
    for (const auto& point : split.places) {
        const double x = 2 * (point[0] - low[0]) / (high[0] - low[0]) - 1;
        const double y = 2 * (point[1] - low[1]) / (high[1] - low[1]) - 1;
        hat.push_back(std::max(0.0, 1 - std::max({std::abs(x), std::abs(y), std::abs(x - y)})));
    }
    EXPECT_LT(miss_of(coarse_grid_of(split), matrix, hat), 1e-12);
}

}  // namespace
}  // namespace lumr
