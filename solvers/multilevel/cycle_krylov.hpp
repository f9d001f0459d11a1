// The Krylov methods around a cycle. The solution stays in double precision, and its true residual decides.
#pragma once

#include <memory>

#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/multilevel/cycle.hpp>

namespace lumr::multilevel {

/// CG with fused passes if the matrix is positive. Otherwise the cycle alone, and flexible GMRES once that gains
/// little.
class CycleKrylov : public LinearSolver {
public:
    enum class Precision { single, full };

    /// `matrix` must outlive the result. Every rank calls it. Throws `ZeroPivotError`.
    static std::unique_ptr<CycleKrylov> make(const BoxMatrix& matrix, bool is_positive, Precision precision,
                                             const CycleOptions& options, int restart);

    /// As for a `Cycle`.
    [[nodiscard]] virtual double last_points() const = 0;
    [[nodiscard]] virtual bool is_shallowest() const = 0;
};

}  // namespace lumr::multilevel
