// What a solve will take, told before anything is allocated.
#pragma once

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Throws `ResourceError`, with the estimate, if one rank's share cannot fit. Takes completed options.
void require_memory_for(const Tessellation& tessellation, const Problem& problem, const Options& options);

}  // namespace lumr
