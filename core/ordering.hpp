// Orders of the unknowns that suit an incomplete factorisation.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// The rows in reverse Cuthill-McKee order, which keeps the entries near the diagonal (George and Liu, Computer
/// Solution of Large Sparse Positive Definite Systems, chapter 4).
std::vector<int> reverse_cuthill_mckee(const SparseMatrix& matrix);

}  // namespace lumr
