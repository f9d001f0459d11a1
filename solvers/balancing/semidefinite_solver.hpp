// Solves with a symmetric matrix that may be singular, and finds its null space.
#pragma once

#include <vector>

#include <lumr/core/algebra/sparse_lu.hpp>

namespace lumr {

/// Factors A + epsilon diag(A). For a load that is orthogonal to the null space, that gives a solution of A x = b.
/// It does the work of d'Hennezel's large pivot, but with a library's factorisation, and whatever the scale of the
/// coefficients.
class SemidefiniteSolver final : public Operator {
public:
    explicit SemidefiniteSolver(const SparseMatrix& matrix);
    void apply(std::span<const double> in, std::span<double> out) const override { factors_.apply(in, out); }

    /// By inverse iteration with the same matrix: the modes that are null or too nearly so to solve for, made up to
    /// `at_least` with the next lowest. Throws `InputError` on meeting a mode of negative energy.
    [[nodiscard]] std::vector<std::vector<double>> lowest_modes(const SparseMatrix& matrix, std::size_t at_least) const;

private:
    std::vector<double> scale_;
    SparseLu factors_;
};

}  // namespace lumr
