#include <gtest/gtest.h>
#include <cmath>
#include <vector>

#include <lumr/solvers/stepping/prediction.hpp>

namespace lumr::stepping {
namespace {

template <class Function>
double miss(const Function& u, double t, const std::vector<double>& times) {
    const auto weights = prediction_weights(t, times);
    double predicted = 0;
    for (std::size_t k = 0; k < times.size(); ++k) predicted += weights[k] * u(times[k]);
    return std::abs(predicted - u(t));
}

TEST(Prediction, IsExactForParabolasAtAnyTimes) {
    EXPECT_LT(miss([](double t) { return 1 + t - t * t; }, 3, {2, 1.7, 0.5, 0.3, 0}), 1e-13);
}

TEST(Prediction, OnEvenStepsIsExactForCubicsWithAnOffsetAtTheMiddleStages) {
    const auto u = [](double t) { return t * t * t + (t == std::floor(t) ? 0 : 0.1); };
    EXPECT_LT(miss(u, 2.6, {2, 1.6, 1, 0.6, 0}), 1e-13);
    EXPECT_LT(miss(u, 3, {2.6, 2, 1.6, 1, 0.6}), 1e-13);
}

TEST(Prediction, IgnoresTimesThatAreHuddledTogether) {
    EXPECT_EQ(prediction_weights(2, std::vector{1.0, 1 - 1e-9, 0.5})[0], 1);
}

}  // namespace
}  // namespace lumr::stepping
