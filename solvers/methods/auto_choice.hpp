// What method `auto` starts with.
#pragma once

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Whether the multilevel solver should be faster than the skeleton solver. Only the problem's structure and a
/// glance at its coefficients count: no clock, and neither the threads nor the ranks.
bool prefers_multilevel(const Tessellation& tessellation, const Problem& problem, const Options& options);

/// On boxes: whether BoomerAMG is the remedy for a poor rate. If not, the multilevel solver coarsens less
/// and less, until it is a direct solver.
bool amg_may_help(const Tessellation& tessellation, const Problem& problem, const Options& options);

/// Whether k's anisotropy differs so widely from place to place that no choice of lines to drop suits all.
bool has_wild_anisotropy(const Tessellation& tessellation, const Conductivity& k);

/// About as many as the unknowns; and those of each level.
double cells_in_all(const Tessellation& tessellation);
std::array<double, Tessellation::max_level + 1> cells_by_level(const Tessellation& tessellation);

}  // namespace lumr
