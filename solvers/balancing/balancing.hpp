// Balancing domain decomposition: Mandel, Comm. Numer. Methods Engrg. 9 (1993), in the algebraic form of d'Hennezel,
// CRPC-TR93389 (1993). It needs only each subdomain's own matrix and the global numbers of its unknowns.
#pragma once

#include <span>
#include <vector>

#include <lumr/coarse/algebraic/redundant_solver.hpp>
#include <lumr/solvers/balancing/substructures.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>

namespace lumr {

/// CG on the interface's Schur complement system, whose residual is that of the whole system. The monitor is offered
/// the spectrum, whose lower end is 1. As an operator it is the preconditioner.
class Balancing final : public LinearSolver, public Operator {
public:
    /// As for `Substructures`.
    Balancing(const Split& split, const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced);
    /// As published, in one process, and on vectors in the order of the unknowns. Throws as `owners_of` does too.
    explicit Balancing(const std::vector<LocalMatrix>& locals);

    [[nodiscard]] int coarse_size() const { return basis_.columns().total(); }

    void apply(std::span<const double> residual, std::span<double> out) const override;
    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;
    /// On all unknowns: the interiors are solved exactly, before and after.
    void precondition(std::span<const double> in, std::span<double> out) const override;

private:
    [[nodiscard]] Array coarse_solution(std::span<const double> load) const;

    Substructures complement_;
    SpreadRows basis_;  ///< Z
    SpreadRows image_;  ///< S Z
    SpreadRows basis_transposed_;
    SpreadRows image_transposed_;
    RedundantSolver<SemidefiniteSolver> coarse_;  ///< Z^T S Z, which is singular where the modes are dependent.
};

}  // namespace lumr
