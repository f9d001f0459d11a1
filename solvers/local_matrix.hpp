// A matrix given as the sum of its subdomains' own.
#pragma once

#include <optional>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// One term of A = sum of N_i A_i N_i^T.
struct LocalMatrix {
    /// Symmetric and positive semidefinite: assemble it from the subdomain's own elements. Dividing the assembled
    /// entries among the subdomains can make it indefinite.
    SparseMatrix matrix;
    /// The global number of each row. Those that several subdomains name are the interface.
    std::vector<int> unknowns;
    /// Vectors whose span holds the matrix's null space; they are found automatically if this is not set.
    std::optional<std::vector<std::vector<double>>> null_space = {};
};

}  // namespace lumr
