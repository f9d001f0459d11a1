// The global half of the skeleton's preconditioner.
#pragma once

#include <memory>

#include <lumr/coarse/coarse_solve.hpp>
#include <lumr/coarse/skeleton/coarse_basis.hpp>
#include <lumr/interface/conservative/schur_complement.hpp>

namespace lumr {

/// Galerkin's solution of S x = r in the span of the coarse basis Z: x = Z (Z^T S Z)^-1 Z^T r.
class CoarseCorrection {
public:
    /// Throws `ZeroPivotError`.
    CoarseCorrection(const SchurComplement& complement, int modes, CoarseSolve how);

    /// Whether this is the exact solution.
    [[nodiscard]] bool is_exact() const { return basis_.is_complete(); }
    /// Adds that solution to `x`.
    void add(std::span<const double> residual, std::span<double> x) const;

private:
    CoarseBasis basis_;
    std::unique_ptr<ElementSolver> solver_;
    mutable Array elements_;
};

}  // namespace lumr
