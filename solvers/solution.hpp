// The result of a solve.
#pragma once

#include <utility>

#include <lumr/solvers/report.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// The values of u, and the report of the solve that found them.
class Solution : public GridFunction {
public:
    Solution(GridFunction u, Report report) : GridFunction(std::move(u)), report_(std::move(report)) {}

    [[nodiscard]] const Report& report() const { return report_; }
    [[nodiscard]] Report& report() { return report_; }

private:
    Report report_;
};

}  // namespace lumr
