#include <gtest/gtest.h>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

double exact_sum(const std::vector<double>& terms) {
    ExactSum sum;
    for (const double term : terms) sum.add(term);
    return sum.value();
}

TEST(ExactSum, LosesNothingToCancellation) {
    EXPECT_EQ(exact_sum({1e300, 3.25, -1e300}), 3.25);
    EXPECT_EQ(exact_sum({-1, 5e-324, 1}), 5e-324);
    EXPECT_EQ(exact_sum({-0.1}), -0.1);
    EXPECT_EQ(exact_sum({}), 0);
    EXPECT_TRUE(std::isnan(exact_sum({1, INFINITY})));
}

TEST(ExactSum, DoesNotDependOnTheOrder) {
    auto terms = test::random_vector(1000, 1, -30, 30);
    for (double& term : terms) term = std::sinh(term);
    const double first = exact_sum(terms);
    std::ranges::sort(terms);
    EXPECT_EQ(exact_sum(terms), first);
}

TEST(VectorSpace, NormsSurviveOverflowAndUnderflow) {
    const VectorSpace space(2);
    for (const double unit : {1e-200, 1.0, 1e200})
        EXPECT_DOUBLE_EQ(space.norm(std::vector{3 * unit, 4 * unit}), 5 * unit);
    EXPECT_TRUE(std::isnan(space.norm(std::vector<double>{NAN, 1})));
}

TEST(ParallelFor, ThrowsTheEarliestError) {
    const ThreadScope threads(3);
    try {
        parallel_for(1000, [](std::size_t i) {
            if (i >= 123) throw InputError(std::to_string(i));
        });
        FAIL();
    } catch (const InputError& error) {
        EXPECT_STREQ(error.what(), "123");
    }
}

}  // namespace
}  // namespace lumr
