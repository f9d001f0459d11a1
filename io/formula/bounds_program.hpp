// A formula as a list of steps on bounds, where the evaluator has columns of values.
#pragma once

#include <vector>

#include <lumr/io/formula/operation_bounds.hpp>

namespace lumr {

struct BoundsProgram {
    struct Step {
        BoundsRule rule;
        std::array<std::size_t, 3> arguments;  ///< Earlier steps.
    };
    std::vector<Step> steps;

    /// Those of the last step.
    features::Bounds operator()(const features::Box& box) const {
        thread_local std::vector<features::Bounds> results;
        results.resize(std::max(results.size(), steps.size()));
        for (std::size_t s = 0; s < steps.size(); ++s) {
            const auto& [rule, from] = steps[s];
            results[s] = rule.apply({&results[from[0]], &results[from[1]], &results[from[2]]}, box);
            for (std::size_t i = 0; rule.passes_nan && i < rule.arguments; ++i)
                results[s].gap.include(results[from[i]].gap);
        }
        return results[steps.size() - 1];
    }
};

}  // namespace lumr
