// The solver of one tile's or subdomain's sparse matrix.
#pragma once

#include <memory>

#include <lumr/core/algebra/incomplete_lu.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/error.hpp>
#include <lumr/tiles/tile_solvers.hpp>

namespace lumr {

/// Throws `ZeroPivotError`.
inline std::unique_ptr<Operator> local_solver(const SparseMatrix& matrix, InteriorSolver kind, int fill,
                                              int block = 1) {
    if (kind == InteriorSolver::exact) return std::make_unique<SparseLu>(matrix);
    if (kind == InteriorSolver::amg) return amg_cycle(matrix, Coarsening::classical);
    using enum IncompleteLu::Dropped;
    return std::make_unique<IncompleteLu>(matrix, fill, kind == InteriorSolver::milu ? to_diagonal : lost, block);
}

/// What a user's factory returned; throws `InputError` if that is nothing.
inline std::unique_ptr<Operator> required(std::unique_ptr<Operator> solver) {
    if (!solver) throw InputError("a custom solver or preconditioner was asked for, and returned a null pointer");
    return solver;
}

}  // namespace lumr
