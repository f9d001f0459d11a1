#include <lumr/solvers/checks/precision_advice.hpp>

#include <fmt/format.h>
#include <algorithm>

namespace lumr {
namespace {

/// A contrast of links that costs a factorisation half of its digits, or with many cells all of them.
constexpr double high_contrast = 1e8;

/// The largest ratio of a cell's sides.
double longest_cell(const Tessellation& tessellation) {
    double longest = 1;
    for (const Index& tile : tessellation.places()) {
        const UniformGrid grid = tessellation.grid_at(tile);
        for (int axis = 0; axis < grid.dimension; ++axis) {
            for (int other = 0; other < grid.dimension; ++other)
                longest = std::max(longest, grid.spacing(axis) / grid.spacing(other));
        }
    }
    return longest;
}

}  // namespace

std::vector<std::string> precision_advice(const Model& model, const RowScales& scales, const Report& report) {
    const double contrast = scales.strongest / scales.weakest;
    if (report.converged()) {
        // Without a balance, an outflow is k times a difference of rounded values.
        if (report.balance || report.outflow.empty() || contrast < 100 * high_contrast) return {};
        return {
            fmt::format("the equations differ in size by a factor of {:.0e}, so an outflow through the best "
                        "conductor may be lost to rounding; the conservative scheme keeps it",
                        contrast)};
    }
    std::vector<std::string> advice;
    if (const double ratio = longest_cell(model.tessellation); ratio * ratio >= high_contrast) {
        advice.push_back(fmt::format(
            "cells are up to {:.3g} times longer than wide, which rounding may not bear; use fewer cells across the "
            "thin direction (`cells` takes a count for each axis), or more along the long one",
            ratio));
    }
    if (contrast >= high_contrast) {
        advice.push_back(fmt::format(
            "the coefficients differ by a factor of {:.0e}, which rounding may not bear; a contrast of 1e6 acts as a "
            "perfect conductor or insulator already, and `value` in a region holds u exactly",
            contrast));
    }
    if (advice.empty() && report.reason == StopReason::unbalanced) {
        advice.emplace_back(
            "inflow and outflow disagree, as they are small beside u itself; subtract a reference value "
            "from u, or give `value` in place of a very large transfer coefficient");
    }
    return advice;
}

}  // namespace lumr
