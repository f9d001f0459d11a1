// The undecomposed baselines: incomplete factorisations of the whole matrix.
#pragma once

#include <memory>

#include <lumr/core/incomplete_lu.hpp>
#include <lumr/interface/discretisation.hpp>

namespace lumr {

/// The unknowns are taken in their natural order, row by row across the domain, whatever the tiles.
std::unique_ptr<Operator> global_ilu(const AssembledSystem& system, int fill, IncompleteLu::Dropped dropped);

}  // namespace lumr
