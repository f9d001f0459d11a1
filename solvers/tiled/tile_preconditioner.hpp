// The preconditioner of Gropp and Keyes, "Domain decomposition with local mesh refinement" (1989), section 3.
#pragma once

#include <lumr/coarse/cross_points.hpp>
#include <lumr/interface/phantom/interface_solves.hpp>
#include <lumr/interface/phantom/interior_solves.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// With interiors first, then interfaces, then cross-points, the matrix looks like an arrow. The preconditioner is its
/// block upper triangle, with approximations on the diagonal.
class TilePreconditioner final : public Operator {
public:
    /// `choices` has an entry for each of the scheme's tiles.
    TilePreconditioner(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices, const Options& options);
    void apply(std::span<const double> residual, std::span<double> correction) const override;

private:
    [[nodiscard]] Array without_interiors(std::span<const double> residual) const;
    const PhantomScheme& scheme_;
    Form form_;
    InteriorSolves interiors_;
    InterfaceSolves interfaces_;
    CrossPointSolve cross_points_;
};

/// GMRES with that preconditioner.
std::unique_ptr<LinearSolver> set_up_gropp_keyes(const PhantomScheme& scheme, const Model& model,
                                                 const Options& options);

}  // namespace lumr
