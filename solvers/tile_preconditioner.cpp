#include <lumr/solvers/tile_preconditioner.hpp>

namespace lumr {

TilePreconditioner::TilePreconditioner(const PhantomScheme& scheme)
    : interiors_(scheme), interfaces_(scheme), cross_points_(scheme) {}

/// Block back-substitution: each stage sees only what the stages before it found.
void TilePreconditioner::apply(std::span<const double> residual, std::span<double> correction) const {
    fill(correction, 0.0);
    cross_points_.solve(residual, correction);
    interfaces_.solve(residual, correction);
    interiors_.solve(residual, correction);
}

}  // namespace lumr
