// The undecomposed baselines: a factorisation of a scheme's whole matrix, incomplete or not.
#pragma once

#include <memory>

#include <lumr/interface/discretisation.hpp>
#include <lumr/tiles/tile_solvers.hpp>

namespace lumr {

/// The unknowns are taken in their natural order, row by row across the domain, whatever the tiles.
std::unique_ptr<Operator> factor_whole(const AssembledSystem& system, InteriorSolver kind, int fill);

}  // namespace lumr
