// Exact solves with many five-point matrices.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <lumr/core/algebra/banded_lu.hpp>
#include <lumr/tiles/local/batch.hpp>

namespace lumr {

/// Small matrices of one shape are factored and solved in lock step, and the batches on threads. The others go to
/// LAPACK one by one, as does any for which elimination without pivoting proves inaccurate.
class ExactSolves {
public:
    /// Whether lock step pays for `count` matrices of one shape.
    static bool suits_lock_step(Counts points, std::size_t count);

    ExactSolves() = default;
    /// Factors the matrices, those with `lock_step[m]` in batches. Throws `ZeroPivotError` if one is singular.
    ExactSolves(std::vector<Stencil> matrices, const std::vector<bool>& lock_step);

    /// Overwrites the right-hand side at `x[m]` with the solution, for each matrix m.
    void solve(std::span<double* const> x) const;

private:
    struct FactoredBatch {
        Batch batch;
        InterleavedStencils matrices;
        Array inverses;
    };

    void solve(const FactoredBatch& factored, std::span<double* const> x) const;

    /// Work grows with the square of the length of a line, so a wide matrix is stored transposed.
    std::vector<Counts> shapes_;
    std::vector<std::unique_ptr<FactoredBatch>> batches_;
    std::vector<std::unique_ptr<BandedLu>> banded_;  ///< For each matrix; null if it is in a batch.
};

/// Factors a five-point matrix by LAPACK, into a band of its size that is one line wide.
void factor_banded(const Stencil& matrix, BandedLu& lu);

}  // namespace lumr
