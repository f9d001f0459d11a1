#include <lumr/solvers/tiled/tile_preconditioner.hpp>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/require_within.hpp>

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

std::unique_ptr<LinearSolver> set_up_gropp_keyes(const PhantomScheme& scheme, const Model& /*model*/,
                                                 const Options& options) {
    std::vector<TileSolvers> choices(scheme.tiles().size(), {options.interface, options.interior, options.fill});
    if (options.per_tile) {
        collectively(options.communicator, [&] {
            for (std::size_t t = 0; t < choices.size(); ++t) {
                options.per_tile(scheme.tiles()[t].id, choices[t]);
                require_within("fill", choices[t].fill, 0);
            }
        });
    }
    return std::make_unique<PreconditionedGmres>(scheme.space(), scheme,
                                                 std::make_unique<TilePreconditioner>(scheme, choices, options),
                                                 GmresOptions{.restart = options.restart});
}

}  // namespace lumr
