#include <lumr/solvers/tiled/skeleton_solver.hpp>

#include <lumr/core/error.hpp>
#include <lumr/solvers/algebraic/undecomposed.hpp>
#include <lumr/solvers/krylov/cg.hpp>
#include <lumr/solvers/krylov/fallback.hpp>

namespace lumr {
namespace {

// With its hat, an edge then fills whole panels.
constexpr int few_modes = 3;
constexpr int more_modes = 7;

/// The edges, then the coarse space on what they leave. If the first residual has no part in the coarse space, no
/// later one has, and on such residuals this is as good as the symmetric product with a coarse solve on both sides
/// (Tang, Nabben, Vuik and Erlangga, J. Sci. Comput. 39, 2009, call it A-DEF2). So it suits CG too.
class EdgesThenCoarse final : public Operator {
public:
    EdgesThenCoarse(const Operator& complement, const Operator* edges, const CoarseCorrection& coarse, std::size_t size)
        : complement_(complement), edges_(edges), coarse_(coarse), rest_(size) {}

    void apply(std::span<const double> residual, std::span<double> correction) const override {
        if (edges_ == nullptr) {
            fill(correction, 0.0);
            return coarse_.add(residual, correction);
        }
        edges_->apply(residual, correction);
        complement_.apply(correction, rest_);
        update(rest_, -1, 1, residual);
        coarse_.add(rest_, correction);
    }

private:
    const Operator& complement_;
    const Operator* edges_;  ///< Null if the coarse space is complete.
    const CoarseCorrection& coarse_;
    mutable Array rest_;
};

std::unique_ptr<LinearSolver> with_pivots_behind(const ConservativeScheme& scheme, int modes, const Options& options) {
    const auto on_skeleton = [&] {
        return std::make_unique<SkeletonSolver>(scheme, modes, options.restart, options.coarse);
    };
    // Blocks are condensed without pivoting, which an indefinite or a central operator can need. And an edge's modes
    // mix its rows, so a penalty can drown the others.
    constexpr double beyond_rounding = 1e15;
    const RowScales& scales = scheme.row_scales();
    const bool may_need_pivots = !scales.definite || options.convection == Convection::central ||
                                 scales.strongest > beyond_rounding * scales.weakest;
    if (!may_need_pivots || options.communicator.size() > 1) return on_skeleton();
    return std::make_unique<WithFallback>(
        on_skeleton, [&scheme, &options] { return factor_whole(scheme, InteriorSolver::exact, options); });
}

}  // namespace

SkeletonSolver::SkeletonSolver(const ConservativeScheme& scheme, int modes, int restart, CoarseSolve coarse_solve)
    : scheme_(scheme), complement_(scheme), modes_(modes), restart_(restart), coarse_solve_(coarse_solve) {
    set_up_coarse();
}

int SkeletonSolver::default_modes(const ConservativeScheme& scheme) {
    return scheme.batches().symmetric() ? few_modes : more_modes;
}

void SkeletonSolver::set_up_coarse() {
    coarse_.reset();
    try {
        coarse_ = std::make_unique<CoarseCorrection>(complement_, modes_, coarse_solve_);
    } catch (const ZeroPivotError&) {
        // An indefinite operator may be singular on a part of the space.
        if (std::exchange(modes_, all_modes) == all_modes) throw;
        return set_up_coarse();
    }
    if (coarse_->is_exact()) edges_.reset();
}

bool SkeletonSolver::strengthen() {
    if (coarse_->is_exact()) return false;
    modes_ = modes_ < more_modes ? more_modes : all_modes;
    set_up_coarse();
    return true;
}

StopReason SkeletonSolver::iterate(Array residual, std::span<double> x, Monitor& monitor) {
    const VectorSpace& space = scheme_.skeleton().space();
    Array correction = space.zeros();
    Array product(space.size());
    coarse_->add(residual, correction);
    update(x, 1, 1, correction);
    complement_.apply(correction, product);
    update(residual, 1, -1, product);

    if (const auto reason = monitor.check(space.norm(residual))) return *reason;
    if (!edges_ && !coarse_->is_exact()) edges_ = std::make_unique<EdgeSolves>(complement_);

    // More modes pay if they save some dozens of iterations, and going direct if it saves a hundred.
    monitor.expect_within(coarse_->is_exact() ? 4 : modes_ < more_modes ? 40 : 100);
    const EdgesThenCoarse preconditioner(complement_, edges_.get(), *coarse_, space.size());
    const StopReason reason = scheme_.is_positive()
                                  ? cg(space, complement_, preconditioner, residual, correction, monitor)
                                  : gmres(space, complement_, preconditioner, residual, correction, monitor,
                                          {.restart = restart_, .flexible = true});
    monitor.expect_within(0);
    update(x, 1, 1, correction);
    return reason;
}

StopReason SkeletonSolver::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    const auto rims = scheme_.on_skeleton(x);
    const Array load = complement_.condense(b);
    fill(rims, 0.0);
    StopReason reason = iterate(load, rims, monitor);
    while (reason == StopReason::stagnation && strengthen()) {
        reason = iterate(residual_of(complement_, load, rims), rims, monitor);
    }
    complement_.recover(b, x);
    return reason;
}

std::unique_ptr<LinearSolver> set_up_skeleton(const ConservativeScheme& scheme, const Model& /*model*/,
                                              const Options& options) {
    return with_pivots_behind(scheme, SkeletonSolver::default_modes(scheme), options);
}

std::unique_ptr<LinearSolver> set_up_direct_skeleton(const ConservativeScheme& scheme, const Model& /*model*/,
                                                     const Options& options) {
    return with_pivots_behind(scheme, SkeletonSolver::all_modes, options);
}

}  // namespace lumr
