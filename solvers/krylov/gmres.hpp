// GMRES: Saad and Schultz, SIAM J. Sci. Stat. Comput. 7 (1986).
#pragma once

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/solvers/krylov/monitor.hpp>

namespace lumr {

struct GmresOptions {
    int restart = 0;  ///< The iterations of a cycle; 0 for no limit.
    /// Keeps the preconditioned vectors (Saad, SIAM J. Sci. Comput. 14, 1993). That doubles the memory, saves the last
    /// application of the preconditioner, and allows one that varies.
    bool flexible = false;
};

/// Solves a x = b from x = 0. The preconditioner acts on the right, so the residual that is minimised and monitored
/// is that of the system itself.
StopReason gmres(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
                 std::span<double> x, Monitor& monitor, GmresOptions options = {});

}  // namespace lumr
