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

}  // namespace lumr
