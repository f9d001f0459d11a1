// A coarse space of a sparse matrix, and the correction within it.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/operator.hpp>
#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// The span of the columns of a prolongation P. The restriction is P^T.
class CoarseSpace {
public:
    explicit CoarseSpace(SparseMatrix prolongation);

    /// P^T A P
    [[nodiscard]] SparseMatrix galerkin(const SparseMatrix& matrix) const;

    /// P B P^T r, where B solves with the Galerkin matrix, exactly or not.
    [[nodiscard]] std::vector<double> correction(const Operator& solver, std::span<const double> residual) const;

private:
    SparseMatrix prolongation_;
    SparseMatrix restriction_;
};

}  // namespace lumr
