// How large the factors of a sparse matrix will be, told before they are made.
#pragma once

#include <cstdint>
#include <span>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// The entries of L and U together, the diagonal once, if row and column i are eliminated in turn `turn_of[i]` with
/// the pivot on the diagonal. Exact for a symmetric pattern, and otherwise too low. Counting stops soon after `enough`.
std::int64_t factor_entries(const SparseMatrix& matrix, std::span<const int> turn_of, std::int64_t enough);

}  // namespace lumr
