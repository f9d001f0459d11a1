// Regions, folded into the equation's coefficients.
#pragma once

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

/// Schemes see piecewise coefficients and held values. This watches which regions they ever meet.
class Regions {
public:
    /// Moves the regions' coefficients into the problem's equation, and leaves it the regions that hold a value.
    Regions(Problem& problem, int dimension);

    /// One for each region in which no rank has evaluated a coefficient so far. Every rank calls it.
    [[nodiscard]] std::vector<std::string> warnings(const Communicator& communicator) const;

private:
    std::vector<std::string> labels_;
    std::shared_ptr<std::vector<std::atomic<bool>>> met_;
};

}  // namespace lumr
