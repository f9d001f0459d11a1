#include <lumr/tiles/local/exact_solves.hpp>

#include <gtest/gtest.h>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

Stencil random_matrix(Counts points, unsigned seed) {
    Stencil matrix(points);
    matrix.center = test::random_vector(matrix.size(), seed, 4, 5);
    for (auto* couplings : {&matrix.west, &matrix.east, &matrix.south, &matrix.north}) {
        *couplings = test::random_vector(matrix.size(), seed += 1000);
    }
    return matrix;
}

/// The largest error in solving for known vectors.
double lock_step_error(const std::vector<Stencil>& matrices) {
    std::vector<std::vector<double>> wanted;
    std::vector<std::vector<double>> x;
    std::vector<double*> pointers;
    for (const Stencil& matrix : matrices) {
        wanted.push_back(test::random_vector(matrix.size(), wanted.size()));
        pointers.push_back(x.emplace_back(matrix.size()).data());
        matrix.for_each_entry([&](auto row, auto column, double a) { x.back()[row] += a * wanted.back()[column]; });
    }
    ExactSolves(matrices, std::vector(matrices.size(), true)).solve(pointers);
    double error = 0;
    for (std::size_t m = 0; m < x.size(); ++m) error = std::max(error, test::max_difference(x[m], wanted[m]));
    return error;
}

TEST(ExactSolves, SolveBatchesThatDoNotFillAVector) {
    std::vector<Stencil> matrices;
    for (unsigned count = 1; count < 3 * lanes; ++count) {
        matrices.push_back(random_matrix(count % 3 == 0 ? Counts(7, 2) : Counts(3, 4), count));
        EXPECT_LT(lock_step_error(matrices), 1e-13) << count;
    }
}

TEST(ExactSolves, PivotWhereLockStepCannot) {
    std::vector matrices(3, random_matrix(4, 1));
    matrices[1].center[0] = 0;
    matrices[2].center[0] = 1e-13;
    EXPECT_LT(lock_step_error(matrices), 1e-12);
}

}  // namespace
}  // namespace lumr
