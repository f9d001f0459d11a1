#include <lumr/solvers/methods/methods.hpp>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/solvers/algebraic/on_subdomains.hpp>
#include <lumr/solvers/krylov/fallback.hpp>
#include <lumr/solvers/methods/option_checks.hpp>
#include <lumr/solvers/tiled/skeleton_solver.hpp>
#include <lumr/solvers/tiled/tile_preconditioner.hpp>
#include <lumr/solvers/tiled/whole_matrix.hpp>

namespace lumr {
namespace {

std::vector<TileSolvers> tile_solvers(const PhantomScheme& scheme, const Options& options) {
    std::vector<TileSolvers> choices(scheme.tiles().size(), {options.interface, options.interior, options.fill});
    if (!options.per_tile) return choices;
    collectively(options.communicator, [&] {
        for (std::size_t t = 0; t < choices.size(); ++t) {
            options.per_tile(scheme.tiles()[t].id, choices[t]);
            require_within("fill", choices[t].fill, 0);
        }
    });
    return choices;
}

std::unique_ptr<Operator> preconditioner_for(const Discretisation& system, const Options& options) {
    if (options.method != Method::gropp_keyes)
        return factor_whole(system.assembled(), factorisation_of(options.method), options.fill);
    const auto& scheme = dynamic_cast<const PhantomScheme&>(system);
    return std::make_unique<TilePreconditioner>(scheme, tile_solvers(scheme, options), options);
}

}  // namespace

std::string_view method_name(const Options& options) {
    return options.preconditioner ? "custom" : name_of(options.method);
}

std::unique_ptr<Discretisation> discretise(const Model& model, const Options& options) {
    if (options.scheme == Scheme::phantom) {
        if (model.problem.regions.empty()) return std::make_unique<PhantomScheme>(model);
        throw InputError(model.problem.regions.front().label +
                         ": the phantom scheme cannot hold a `value` in a region; use method auto, or leave those "
                         "tiles out of the map and give their boundary the value");
    }
    if (!model.problem.corners.empty()) {
        throw InputError(
            "the conservative scheme cannot fit a corner; use method gropp-keyes, or refine the tiles at the corner "
            "instead");
    }
    return std::make_unique<ConservativeScheme>(model);
}

std::unique_ptr<LinearSolver> set_up_method(const Discretisation& system, const Tessellation& tessellation,
                                            const Options& options) {
    if (uses_subdomains(options.method) || options.preconditioner)
        return std::make_unique<OnSubdomains>(system, tessellation, options);
    const auto under_gmres = [&system, &options]() -> std::unique_ptr<LinearSolver> {
        return std::make_unique<PreconditionedGmres>(system.space(), system, preconditioner_for(system, options),
                                                     GmresOptions{.restart = options.restart});
    };
    const auto* scheme = dynamic_cast<const ConservativeScheme*>(&system);
    if (scheme == nullptr || (options.method != Method::automatic && options.method != Method::direct))
        return under_gmres();
    const int modes =
        options.method == Method::direct ? SkeletonSolver::all_modes : SkeletonSolver::default_modes(*scheme);
    const auto on_skeleton = [&] {
        return std::make_unique<SkeletonSolver>(*scheme, modes, options.restart, options.coarse);
    };
    // Blocks are condensed without pivoting, which an indefinite or a central operator can need. And an edge's modes
    // mix its rows, so a penalty can drown the others.
    const RowScales& scales = scheme->row_scales();
    const bool may_need_pivots =
        !scales.definite || options.convection == Convection::central || scales.strongest > 1e15 * scales.weakest;
    if (!may_need_pivots || options.communicator.size() > 1) return on_skeleton();
    return std::make_unique<WithFallback>(on_skeleton, under_gmres);
}

}  // namespace lumr
