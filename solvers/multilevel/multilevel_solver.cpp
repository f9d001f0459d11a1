#include <lumr/solvers/multilevel/multilevel_solver.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr::multilevel {
namespace {

/// 1 / sqrt(k) along each axis, relative to that along x, as the geometric mean over some cells.
std::array<double, max_axes> stretch_of(const Model& model) {
    const Conductivity& k = model.problem.equation.k;
    if (k.x.same_as(k.y) && k.x.same_as(k.z)) return {1, 1, 1};
    const Points centres = some_cells(model.tessellation).centres;
    const auto mean_logarithm = [&](const Coefficient& part) {
        double sum = 0;
        for (const double value : sample(part, centres)) sum += std::log(value);
        return sum / static_cast<double>(centres.size());
    };
    std::array<double, max_axes> stretch{};
    for (int axis = 0; axis < max_axes; ++axis)
        stretch[axis] = std::exp((mean_logarithm(k.x) - mean_logarithm(k[axis])) / 2);
    return stretch;
}

/// Rounding a correction to single precision disturbs it, in the energy norm, by about 1e-7 times the root of the
/// condition number. That is the contrast of the rows, times the square of the length over the narrowest cell.
bool suits_single_precision(const TileMap& map, int level, const CycleOptions& options, double contrast) {
    double narrowest = std::numeric_limits<double>::infinity();
    double longest = 0;
    for (int axis = 0; axis < map.dimension; ++axis) {
        for (std::int64_t tile = 0; tile < map.tiles(axis); ++tile)
            narrowest = std::min(narrowest, options.stretch[axis] * std::ldexp(map.width(axis, tile), -level));
        longest =
            std::max(longest, options.stretch[axis] * (map.tile_lines[axis].back() - map.tile_lines[axis].front()));
    }
    constexpr double most_condition = 3e11;
    constexpr double most_contrast = 1e5;  // Beyond it, weak links drown in the Galerkin products.
    return contrast <= most_contrast && contrast * std::pow(longest / narrowest, 2) <= most_condition;
}

/// Lumping pays in three dimensions. It would miss the corners of holes, held regions and changes of level.
bool suits_lumping(const BoxScheme& scheme, const Model& model, double contrast) {
    constexpr double smooth = 10;
    const std::vector<int>& levels = model.tessellation.levels();
    return model.dimension() == 3 && scheme.is_positive() && contrast <= smooth && model.problem.regions.empty() &&
           std::ranges::count(levels, levels.front()) == std::ssize(levels);
}

}  // namespace

MultilevelSolver::MultilevelSolver(const BoxScheme& scheme, const Model& model, int restart, WhenSlow when_slow)
    : scheme_(scheme), restart_(restart), when_slow_(when_slow) {
    const RowScales& scales = scheme.row_scales();
    const BoxTree& tree = scheme.matrix().tree();
    const double contrast = scales.strongest / scales.weakest;
    options_.stretch = stretch_of(model);
    options_.scale = std::ldexp(1.0, std::ilogb(scales.strongest));
    // Coarsening must stop while the features of a rough coefficient still have a few points.
    constexpr double rough = 30;
    if (const auto unknowns = static_cast<double>(scheme.unknowns()); contrast > rough) {
        options_.most_last_points = model.dimension() == 3 ? std::clamp(unknowns / 100, 5000.0, 40000.0)
                                                           : std::clamp(unknowns / 40, 5000.0, 20000.0);
    }
    // Below this contrast, CG soon finds the islands that the grids miss. In two dimensions, factoring is cheap.
    constexpr double floating = 1e6;
    if (model.dimension() == 3 && contrast > floating && scheme.is_positive())
        options_.strong_link = std::sqrt(scales.weakest) * std::sqrt(scales.strongest);
    options_.is_definite = scales.definite;
    // It helps most where k is anisotropic: Yavneh, SIAM J. Sci. Comput. 17 (1996).
    if (scheme.matrix().stencils().shape().symmetric) options_.over_relaxation = 1.2;
    if (suits_lumping(scheme, model, contrast)) options_.product = Product::lumped;
    precision_ = suits_single_precision(tree.map(), tree[0].level, options_, contrast) ? CycleKrylov::Precision::single
                                                                                       : CycleKrylov::Precision::full;
    if (when_slow == WhenSlow::give_up && !scales.definite) return;
    try {
        set_up();
    } catch (const ZeroPivotError&) {
        if (when_slow == WhenSlow::give_up) return;
        precision_ = CycleKrylov::Precision::full;
        options_.most_last_points = std::numeric_limits<double>::infinity();
        set_up();
    }
}

void MultilevelSolver::set_up() {
    krylov_.reset();
    krylov_ = CycleKrylov::make(scheme_.matrix(), scheme_.is_positive(), precision_, options_, restart_);
}

bool MultilevelSolver::can_strengthen() const {
    return when_slow_ == WhenSlow::strengthen &&
           (precision_ == CycleKrylov::Precision::single || !krylov_->is_shallowest());
}

bool MultilevelSolver::strengthen() {
    if (!can_strengthen()) return false;
    constexpr double finer = 20;  // Two grids in two dimensions, and one in three.
    precision_ = CycleKrylov::Precision::full;
    options_.most_last_points = finer * std::max(options_.most_last_points, krylov_->last_points());
    options_.product = Product::exact;
    is_strengthened_ = true;
    set_up();
    return true;
}

StopReason MultilevelSolver::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    if (!krylov_) {
        fill(x, 0.0);
        return StopReason::stagnation;
    }
    const auto iterate = [&](std::span<const double> load, std::span<double> result) {
        // Starting again costs about as much as thirty iterations with the skeleton solver, and a hundred with
        // BoomerAMG.
        if (when_slow_ == WhenSlow::give_up)
            monitor.expect_within(scheme_.matrix().tree().map().dimension == 3 ? 100 : 35, 6);
        if (can_strengthen()) monitor.expect_within(60);
        const StopReason reason = krylov_->solve(load, result, monitor);
        monitor.expect_within(0);
        return reason;
    };
    StopReason reason = iterate(b, x);
    while (reason == StopReason::stagnation && strengthen()) {
        Array correction(x.size());
        reason = iterate(residual_of(scheme_, b, x), correction);
        update(x, 1, 1, correction);
    }
    if (when_slow_ == WhenSlow::give_up && reason != StopReason::tolerance && reason != StopReason::max_iterations)
        krylov_.reset();
    return reason;
}

}  // namespace lumr::multilevel
