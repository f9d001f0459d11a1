// The preconditioner ASC-L-ILU(f): Sala, Schur Complement Based Preconditioners for Compressible Flow Computations
// (2002), and Algorithm 2 of Formaggia, Sala and Saleri, Domain Decomposition Techniques (2006).
#pragma once

#include <memory>

#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/solvers/algebraic/interface_system.hpp>

namespace lumr {

/// Block elimination in which the border's system gets only L steps of GMRES. That is not a linear map, so the outer
/// method must allow a preconditioner that varies.
class ApproximateSchur final : public Operator {
public:
    enum class Inner {
        plain,          ///< As in Sala's paper.
        preconditioned  ///< By R_B P^-1 R_B^T, where P is block Jacobi on the whole matrix: Formaggia's (4.11).
    };

    /// Throws `ZeroPivotError`.
    explicit ApproximateSchur(const AlgebraicProblem& problem, Inner inner = Inner::preconditioned);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    int steps_;
    InterfaceSystem complement_;
    std::unique_ptr<Operator> inner_preconditioner_;
};

}  // namespace lumr
