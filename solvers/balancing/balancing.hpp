// Balancing domain decomposition: Mandel, Comm. Numer. Methods Engrg. 9 (1993), in the algebraic form of d'Hennezel,
// CRPC-TR93389 (1993). It needs only each subdomain's own matrix and the global numbers of its unknowns.
#pragma once

#include <span>
#include <vector>

#include <lumr/solvers/balancing/substructures.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>

namespace lumr {

/// CG on the interface's Schur complement system, whose residual is that of the whole system. The monitor is offered
/// the spectrum, whose lower end is 1. As an operator it is the preconditioner.
class Balancing final : public LinearSolver, public Operator {
public:
    /// Throws as `Substructures` does.
    explicit Balancing(const std::vector<LocalMatrix>& locals,
                       BalancedSubdomains balanced = BalancedSubdomains::floating);

    [[nodiscard]] int coarse_size() const { return basis_.columns(); }

    void apply(std::span<const double> residual, std::span<double> out) const override;
    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;

private:
    [[nodiscard]] std::vector<double> coarse_solution(std::span<const double> load) const;

    Substructures complement_;
    SparseMatrix basis_;         ///< Z
    SparseMatrix image_;         ///< S Z
    SemidefiniteSolver coarse_;  ///< Z^T S Z, which is singular where the modes are dependent.
};

}  // namespace lumr
