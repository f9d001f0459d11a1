// The hybrid method based on aggregation: Vassilevski, Numer. Linear Algebra Appl. 11 (2004). Block Jacobi on the
// subdomains, B1, is followed by a correction B2 in a space that keeps every unknown beside a cut and merges the rest
// of each subdomain. `set_up_hybrid` runs the three-stage form of a symmetric matrix under CG, and all else under
// GMRES. With no sweeps, the aggregated system is solved directly.
#pragma once

#include <lumr/solvers/algebraic/algebraic.hpp>

namespace lumr {

/// The two-stage form under CG, as in the paper's experiments. It is symmetric only on the residuals that an exact B2
/// leaves, so with a few sweeps CG has no guarantee. Throws as `set_up_hybrid` does.
std::unique_ptr<LinearSolver> set_up_published_hybrid(const AlgebraicProblem& problem);

}  // namespace lumr
