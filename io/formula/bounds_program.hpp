// A formula as a list of steps on bounds, where the evaluator has columns of values.
#pragma once

#include <vector>

#include <lumr/io/formula/operation_bounds.hpp>

namespace lumr {

struct BoundsProgram {
    struct Step {
        decltype(BoundsRule::apply) apply;
        std::array<std::size_t, 3> arguments;  ///< Earlier steps.
    };
    std::vector<Step> steps;

    /// Those of the last step.
    features::Bounds operator()(const features::Box& box) const {
        thread_local std::vector<features::Bounds> results;
        results.resize(std::max(results.size(), steps.size()));
        for (std::size_t s = 0; s < steps.size(); ++s) {
            const auto [first, second, third] = steps[s].arguments;
            results[s] = steps[s].apply({&results[first], &results[second], &results[third]}, box);
        }
        return results[steps.size() - 1];
    }
};

}  // namespace lumr
