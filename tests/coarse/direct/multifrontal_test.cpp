#include <lumr/coarse/direct/multifrontal.hpp>

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <numeric>

#include <lumr/core/error.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

/// Elements of four unknowns each, which they share at random. Some of their rows are dropped.
struct RandomElements {
    static constexpr int size = 4;

    RandomElements(unsigned seed, bool symmetric) {
        std::mt19937 random(seed);
        const int count = 1 + static_cast<int>(random() % 40);
        pattern.unknown_count = count + size;
        std::vector<int> all(pattern.unknown_count);
        std::iota(all.begin(), all.end(), 0);
        for (int e = 0; e < pattern.unknown_count; ++e) {
            // Element e has unknown e, so that none is left out.
            std::shuffle(all.begin(), all.end(), random);
            std::swap(all[0], *std::ranges::find(all, e));
            pattern.unknowns.insert(pattern.unknowns.end(), all.begin(), all.begin() + size);
            if (random() % 3 == 0) pattern.unknowns.back() = ElementPattern::dropped;
            pattern.starts.push_back(pattern.unknowns.size());
            pattern.ranks.push_back(0);
            pattern.cut_depths.push_back(static_cast<int>(random() % 5));

            auto& matrix = values.emplace_back(test::random_vector(size * size, random()));
            for (int row = 0; row < size; ++row) {
                matrix[row * size + row] += size + 1;
                for (int column = 0; symmetric && column < row; ++column)
                    matrix[row * size + column] = matrix[column * size + row];
            }
            matrices.push_back({matrix.data(), size});
        }
    }

    ElementPattern pattern;
    std::vector<std::vector<double>> values;
    std::vector<ElementMatrix> matrices;
};

TEST(Multifrontal, FindsAKnownSolutionOfRandomElements) {
    EXPECT_TRUE(rc::check([](unsigned seed, bool symmetric) {
        constexpr int size = RandomElements::size;
        const RandomElements system(seed, symmetric);
        const auto x = test::random_vector(system.pattern.unknown_count, seed + 1);
        std::vector<double> wanted;
        for (const int unknown : system.pattern.unknowns)
            wanted.push_back(unknown == ElementPattern::dropped ? 0 : x[unknown]);
        std::vector<double> shares(wanted.size());
        for (std::size_t k = 0; k < shares.size(); ++k) {
            for (int column = 0; column < size; ++column)
                shares[k] += system.values[k / size][column * size + k % size] * wanted[k / size * size + column];
        }
        Multifrontal(system.pattern, system.matrices, symmetric, {}).solve(shares);
        RC_ASSERT(test::max_difference(shares, wanted) < 1e-13);
    }));
}

TEST(Multifrontal, RefusesASingularSystem) {
    for (const bool symmetric : {true, false}) {
        RandomElements system(7, symmetric);
        for (auto& matrix : system.values) std::ranges::fill(matrix, 0.0);
        EXPECT_THROW(Multifrontal(system.pattern, system.matrices, symmetric, {}), ZeroPivotError);
    }
}

}  // namespace
}  // namespace lumr
