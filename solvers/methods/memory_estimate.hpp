// What a solve will take, told before anything is allocated.
#pragma once

#include <cstdint>

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Throws `ResourceError`, with the estimate, if the ranks' shares cannot fit. Takes completed options.
void require_memory_for(const Tessellation& tessellation, const Problem& problem, const Options& options);

/// The same for a matrix, without the fill of exact factors: that is counted when their order is known.
void require_memory_for_matrix(std::int64_t rows, std::int64_t entries, const Options& options);

}  // namespace lumr
