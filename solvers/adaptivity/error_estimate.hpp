// The error of a solution, by Richardson's comparison with solves on the same map at other numbers of cells. These are
// global solves, so they see the error that reaches a tile from far away, as no local formula does.
#pragma once

#include <functional>

#include <lumr/solvers/adaptivity/error_sources.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

/// The same on every rank.
struct ErrorEstimate {
    double max_error = 0;  ///< At the grid points.
    ErrorSources sources;
};

/// `solve` gives the converged solution of u's problem on another grid, or throws. Every rank makes this call.
ErrorEstimate estimate_error(const Solution& u, const std::function<Solution(const Tessellation&)>& solve);

}  // namespace lumr
