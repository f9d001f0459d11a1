// Iterative refinement, with GMRES around the method: Carson and Higham, SIAM J. Sci. Comput. 39 (2017).
//
// On long cells, or around a floating conductor, a factorisation loses the weak links to the rounding of the strong
// ones. It is then wrong in a few directions, which GMRES with the system's own accurate product puts right. Rounding
// x alone may leave a large residual there, so the iterate keeps what rounding takes.
#pragma once

#include <optional>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>

namespace lumr {

class Refinement {
public:
    /// Improves `iterate`. The monitor counts the method's iterations.
    Refinement(const LinearSystem& system, LinearSolver& method, Monitor& monitor, Iterate& iterate);

    /// Of x + remainder.
    [[nodiscard]] double residual_norm() const { return norm_; }
    /// Makes one correction, towards a residual of `target`. Returns the reason if that gained little or nothing.
    std::optional<StopReason> correct(double target);

private:
    void recompute_residual();

    const LinearSystem& system_;
    LinearSolver& method_;
    Monitor& monitor_;
    Iterate& iterate_;
    Array residual_;
    double norm_ = 0;
};

}  // namespace lumr
