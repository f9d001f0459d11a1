// One subdomain with a matrix of its own, as the interface sees it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/solvers/balancing/semidefinite_solver.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

/// Which subdomains give the coarse space a vector, where none is supplied.
enum class BalancedSubdomains {
    floating,  ///< Those with a singular matrix, as published.
    all        ///< The others give their lowest mode, which matters where they nearly float.
};

/// Its border is its part of the interface.
struct Substructure {
    using Vector = std::vector<double>;

    std::vector<int> interior_rows;  ///< Of the local matrix.
    std::vector<int> border_rows;
    std::vector<int> interior;  ///< The numbers of the first in the whole system,
    std::vector<int> border;    ///< and those of the second on the interface.
    SparseMatrix on_border;
    SparseMatrix coupling;  ///< From the border to the interior.
    std::unique_ptr<SparseLu> dirichlet;
    std::unique_ptr<SemidefiniteSolver> neumann;
    Vector weights;             ///< D_i
    std::vector<Vector> modes;  ///< Z_i

    /// Once the rows are sorted into the two kinds.
    void factor(const LocalMatrix& local, BalancedSubdomains balanced);

    /// The interior's response to a load, with the border held at zero.
    [[nodiscard]] Vector inside(std::span<const double> load) const;
    /// S_i u
    [[nodiscard]] Vector schur(std::span<const double> u) const;
    /// D_i S_i^+ D_i r
    [[nodiscard]] Vector weighted_inverse(std::span<const double> r) const;
};

}  // namespace lumr
