// Products and transposes of sparse matrices.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// A x
std::vector<double> times(const SparseMatrix& matrix, std::span<const double> x);
/// A^T x
std::vector<double> transpose_times(const SparseMatrix& matrix, std::span<const double> x);

SparseMatrix transposed(const SparseMatrix& matrix);
SparseMatrix product(const SparseMatrix& left, const SparseMatrix& right);

/// Whether each entry equals its mirror image, to within rounding.
bool is_nearly_symmetric(const SparseMatrix& matrix);

}  // namespace lumr
