// The graph of a sparse matrix: its unknowns, joined where they are coupled.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// A *node* is `block` consecutive unknowns. This has an entry for each two nodes between which the matrix has any.
SparseMatrix pattern_of_nodes(const SparseMatrix& matrix, int block);
/// In the order of the nodes.
std::vector<int> unknowns_of(const std::vector<int>& nodes, int block);

/// The pattern of A + A^T without its diagonal, among the nodes.
SparseMatrix graph_of(const SparseMatrix& matrix, int block = 1);

/// These vertices, which are in order, and those up to `layers` steps from them in a graph; in order.
std::vector<int> widened(const SparseMatrix& graph, std::vector<int> vertices, int layers);

/// The rows in reverse Cuthill-McKee order, which keeps the entries near the diagonal (George and Liu, Computer
/// Solution of Large Sparse Positive Definite Systems, chapter 4).
std::vector<int> reverse_cuthill_mckee(const SparseMatrix& matrix);

}  // namespace lumr
