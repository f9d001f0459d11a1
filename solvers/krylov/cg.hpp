// Conjugate gradients: Hestenes and Stiefel, J. Res. Nat. Bur. Standards 49 (1952).
#pragma once

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/solvers/krylov/monitor.hpp>

namespace lumr {

/// Solves a x = b from x = 0. The operator and the preconditioner must be symmetric and positive definite; where they
/// prove not to be, the reason is `breakdown`. Offers the monitor Lanczos's estimate of the spectrum.
StopReason cg(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
              std::span<double> x, Monitor& monitor);

/// The vectors of CG and the work on them, for a solver that fuses that work in its own way. They start with x = 0, no
/// direction p, and a residual r of length one, so that their products neither overflow nor vanish.
class CgSteps {
public:
    virtual ~CgSteps() = default;
    /// z = M r. Returns r . z.
    virtual double precondition() = 0;
    /// p = z + ratio p. Returns p . A p.
    virtual double turn(double ratio) = 0;
    /// x += step p and r -= step A p. Returns the length of r.
    virtual double descend(double step) = 0;
    /// Whether r has been replaced since this was last asked, so that the old direction is no use.
    virtual bool needs_restart() { return false; }
};

/// `load` is the length of the true right-hand side. M may be `scale` times the preconditioner that is meant.
StopReason cg(CgSteps& steps, double load, Monitor& monitor, double scale = 1);

}  // namespace lumr
