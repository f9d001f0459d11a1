#include <gtest/gtest.h>

#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/coarse/algebraic/coarse_grid.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

/// How far an exact coarse solve is from finding x, given A x.
double miss_of(const CoarseSpace& space, const SparseMatrix& matrix, const std::vector<double>& x) {
    return test::max_difference(space.correction(SparseLu(space.galerkin(matrix)), times(matrix, x)), x);
}

TEST(Aggregates, StayWithinTheirSubdomainsAndHoldWhatIsConstantOnEach) {
    const SimplexPoisson model(2, 12);
    const auto boxes = Subdomains::boxes(model.points, {2, 2, 1});
    const Subdomains aggregates = aggregates_of(model.matrix, boxes, 3);
    ASSERT_EQ(aggregates.count, 12);
    std::vector<double> steps;
    for (std::size_t p = 0; p < boxes.part_of.size(); ++p) {
        EXPECT_EQ(aggregates.part_of[p] / 3, boxes.part_of[p]);
        steps.push_back(std::sin(aggregates.part_of[p]));
    }
    EXPECT_LT(miss_of(constants_on(aggregates), model.matrix, steps), 1e-12);
    EXPECT_GT(miss_of(constants_on(boxes), model.matrix, steps), 0.1);
}

TEST(CoarseGrid, HoldsTheHatOfItsOneInnerVertex) {
    const SimplexPoisson model(2, 13);
    const auto [low, high] = std::ranges::minmax(model.points);
    std::vector<double> hat;
    for (const auto& point : model.points) {
        const double x = 2 * (point[0] - low[0]) / (high[0] - low[0]) - 1;
        const double y = 2 * (point[1] - low[1]) / (high[1] - low[1]) - 1;
        hat.push_back(std::max(0.0, 1 - std::max({std::abs(x), std::abs(y), std::abs(x - y)})));
    }
    EXPECT_LT(miss_of(coarse_grid_of(Subdomains::boxes(model.points, {2, 2, 1})), model.matrix, hat), 1e-12);
}

}  // namespace
}  // namespace lumr
