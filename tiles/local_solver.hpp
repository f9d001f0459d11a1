// The solver of one tile's or subdomain's sparse matrix.
#pragma once

#include <memory>

#include <lumr/core/incomplete_lu.hpp>
#include <lumr/core/sparse_lu.hpp>
#include <lumr/tiles/tile_solvers.hpp>

namespace lumr {

/// Throws `ZeroPivotError`.
inline std::unique_ptr<Operator> local_solver(const SparseMatrix& matrix, InteriorSolver kind, int fill) {
    if (kind == InteriorSolver::exact) return std::make_unique<SparseLu>(matrix);
    using enum IncompleteLu::Dropped;
    return std::make_unique<IncompleteLu>(matrix, fill, kind == InteriorSolver::milu ? to_diagonal : lost);
}

}  // namespace lumr
