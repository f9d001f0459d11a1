// The graph of a sparse matrix: its unknowns, joined where they are coupled.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// The pattern of A + A^T without its diagonal.
SparseMatrix graph_of(const SparseMatrix& matrix);

/// These unknowns, which are in order, and those up to `layers` steps from them in a graph; in order.
std::vector<int> widened(const SparseMatrix& graph, std::vector<int> unknowns, int layers);

/// The rows in reverse Cuthill-McKee order, which keeps the entries near the diagonal (George and Liu, Computer
/// Solution of Large Sparse Positive Definite Systems, chapter 4).
std::vector<int> reverse_cuthill_mckee(const SparseMatrix& matrix);

}  // namespace lumr
