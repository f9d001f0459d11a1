// The conservative scheme's matrix, assembled for the methods that need one.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/conservative/block_batches.hpp>

namespace lumr {

/// The free unknowns only, block after block. For one rank.
AssembledSystem assemble_matrix(const Tessellation& tessellation, const Skeleton& skeleton,
                                const BlockBatches& batches);

}  // namespace lumr
