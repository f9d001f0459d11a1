#include <lumr/solvers/methods.hpp>

#include <fmt/core.h>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/core/reordered.hpp>
#include <lumr/core/sparse_lu.hpp>
#include <lumr/core/transport.hpp>
#include <lumr/solvers/fallback.hpp>
#include <lumr/solvers/global_ilu.hpp>
#include <lumr/solvers/on_subdomains.hpp>
#include <lumr/solvers/skeleton_solver.hpp>
#include <lumr/solvers/tile_preconditioner.hpp>

namespace lumr {
namespace {

void require_within(std::string_view name, int value, int least, int most = 1'000'000'000) {
    if (value >= least && value <= most) return;
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

void check(const SubdomainOptions& options) {
    require_within("parts", options.parts, 0);
    require_within("overlap", options.overlap, 0);
    require_within("aggregates", options.aggregates, 1);
    require_within("inner_iterations", options.inner_iterations, 1);
    require_within("stages", options.stages, 2, 3);
    require_within("sweeps", options.sweeps, 0);
    if (!(options.relaxation > 0 && options.relaxation < 2))
        throw InputError(fmt::format("relaxation must lie between 0 and 2, not be {}", options.relaxation));
}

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

/// A choice that the method would ignore is more likely a slip than a wish.
void refuse_unused_choices(const Options& options) {
    const Options defaults;
    const auto refuse_if = [&](bool unused, std::string_view key, std::string_view remedy) {
        if (!unused) return;
        throw InputError(fmt::format("method {} has no use for `{}`; {}", name_of(options.method), key, remedy));
    };
    refuse_if(options.subdomains.parts > 0 && !uses_subdomains(options.method), "parts",
              "use a method on subdomains, such as schwarz");
    if (options.method != Method::gropp_keyes) {
        const std::string_view remedy = "use method gropp-keyes, or leave it out";
        refuse_if(options.interface != defaults.interface, "interface", remedy);
        refuse_if(options.interior != defaults.interior && !uses_subdomains(options.method), "interior", remedy);
        refuse_if(options.form != defaults.form, "form", remedy);
        refuse_if(static_cast<bool>(options.per_tile), "per_tile", remedy);
    }
}

std::unique_ptr<Operator> preconditioner_for(const Discretisation& system, const Options& options) {
    using enum IncompleteLu::Dropped;
    if (options.method == Method::ilu) return global_ilu(system.assembled(), options.fill, lost);
    if (options.method == Method::milu) return global_ilu(system.assembled(), options.fill, to_diagonal);
    if (options.method != Method::gropp_keyes) {
        AssembledSystem assembled = system.assembled();
        return std::make_unique<Reordered>(std::move(assembled.positions),
                                           std::make_unique<SparseLu>(assembled.matrix));
    }
    const auto& scheme = dynamic_cast<const PhantomScheme&>(system);
    return std::make_unique<TilePreconditioner>(scheme, tile_solvers(scheme, options), options);
}

}  // namespace

Options completed(Options options) {
    if (!(options.tolerance > 0 && options.tolerance < 1)) {
        throw InputError(
            fmt::format("the tolerance must lie between 0 and 1, as 1e-8 does, not be {}", options.tolerance));
    }
    require_within("max_iterations", options.max_iterations, 0);
    require_within("restart", options.restart, 0);
    require_within("threads", options.threads, 0, 1024);
    require_within("fill", options.fill, 0);
    check(options.subdomains);
    refuse_unused_choices(options);
    const Scheme scheme = options.scheme.emplace(
        options.scheme.value_or(options.method == Method::gropp_keyes ? Scheme::phantom : Scheme::conservative));
    options.convection =
        options.convection.value_or(scheme == Scheme::phantom ? Convection::upwind : Convection::fitted);
    if (options.preconditioner &&
        (options.method != Method::automatic || scheme != Scheme::conservative || options.communicator.size() > 1)) {
        throw InputError(
            "a custom preconditioner takes the place of a method, on the conservative scheme and in one process");
    }
    if (options.method == Method::automatic && scheme == Scheme::phantom) options.method = Method::gropp_keyes;
    if (options.method == Method::gropp_keyes && scheme != Scheme::phantom) {
        throw InputError(
            "method gropp-keyes works on the phantom scheme only; use method auto with the conservative scheme");
    }
    if (uses_subdomains(options.method) && scheme == Scheme::phantom) {
        throw InputError(
            fmt::format("method {} needs the assembled matrix of the conservative scheme; leave `scheme` out",
                        name_of(options.method)));
    }
    const bool on_tiles = options.method == Method::automatic || options.method == Method::gropp_keyes ||
                          (options.method == Method::direct && scheme == Scheme::conservative);
    if (!on_tiles && options.communicator.size() > 1) {
        throw InputError(
            fmt::format("method {} with the {} scheme works on the assembled matrix, in one process; run it without "
                        "mpirun, or use auto or gropp-keyes",
                        name_of(options.method), name_of(scheme)));
    }
    if (options.threads == 0) options.threads = std::min(thread_count(), options.communicator.transport().cores());
    return options;
}

std::string_view method_name(const Options& options) {
    return options.preconditioner ? "custom" : name_of(options.method);
}

std::unique_ptr<Discretisation> discretise(const Model& model, const Options& options) {
    if (options.scheme == Scheme::phantom) return std::make_unique<PhantomScheme>(model);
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
    // Blocks are condensed without pivoting, which only an indefinite or a central operator can need.
    const bool may_need_pivots = !scheme->is_definite() || options.convection == Convection::central;
    if (!may_need_pivots || options.communicator.size() > 1) return on_skeleton();
    return std::make_unique<WithFallback>(on_skeleton, under_gmres);
}

}  // namespace lumr
