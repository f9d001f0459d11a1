#include <lumr/solvers/tiled/tile_preconditioner.hpp>

namespace lumr {

TilePreconditioner::TilePreconditioner(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices,
                                       const Options& options)
    : scheme_(scheme),
      form_(options.form),
      interiors_(scheme, choices),
      interfaces_(scheme, choices, interiors_),
      cross_points_(scheme, options.coarse) {}

/// Block back-substitution: each stage sees only what the stages before it found.
void TilePreconditioner::apply(std::span<const double> residual, std::span<double> correction) const {
    const Array updated = form_ == Form::symmetric ? without_interiors(residual) : Array();
    const auto outer_residual = form_ == Form::symmetric ? std::span(updated) : residual;
    fill(correction, 0.0);
    cross_points_.solve(outer_residual, correction);
    interfaces_.solve(outer_residual, correction);
    interiors_.solve(residual, correction);
}

/// The block lower triangle: the residual that is left once the interiors have taken their part.
Array TilePreconditioner::without_interiors(std::span<const double> residual) const {
    Array inner = scheme_.space().zeros();
    interiors_.solve(residual, inner);
    return residual_of(scheme_, residual, inner);
}

}  // namespace lumr
