// The skeleton solver: the three stages of Gropp and Keyes, with two visits to the interiors in all.
#pragma once

#include <limits>
#include <memory>

#include <lumr/coarse/skeleton/coarse_correction.hpp>
#include <lumr/interface/conservative/edge_solves.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// Condenses each block onto its rim, iterates on edges and vertices alone, and recovers the insides. When progress is
/// slow it takes more modes into the coarse space, and in the end all, which makes the coarse solve a direct solver.
class SkeletonSolver final : public LinearSolver {
public:
    static constexpr int all_modes = std::numeric_limits<int>::max();

    /// Starts with `modes` on each edge. Throws `ZeroPivotError` if even the direct solver fails.
    SkeletonSolver(const ConservativeScheme& scheme, int modes, int restart, CoarseSolve coarse_solve);
    /// The number that is fastest on most problems.
    static int default_modes(const ConservativeScheme& scheme);

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;
    bool strengthen() override;

    [[nodiscard]] int modes() const { return modes_; }

private:
    void set_up_coarse();
    /// Adds to `x` an approximation to S^-1 residual.
    StopReason iterate(Array residual, std::span<double> x, Monitor& monitor);

    const ConservativeScheme& scheme_;
    SchurComplement complement_;
    int modes_;
    int restart_;
    CoarseSolve coarse_solve_;
    std::unique_ptr<EdgeSolves> edges_;  ///< Made when the coarse solve first proves not to be enough.
    std::unique_ptr<CoarseCorrection> coarse_;
};

/// These two have SuperLU behind them where pivots may be needed, in one process.
std::unique_ptr<LinearSolver> set_up_skeleton(const ConservativeScheme& scheme, const Model& model,
                                              const Options& options);
std::unique_ptr<LinearSolver> set_up_direct_skeleton(const ConservativeScheme& scheme, const Model& model,
                                                     const Options& options);

}  // namespace lumr
