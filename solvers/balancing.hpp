// Balancing domain decomposition: Mandel, Comm. Numer. Methods Engrg. 9 (1993), in the algebraic form of d'Hennezel,
// CRPC-TR93389 (1993). It needs only each subdomain's own matrix and the global numbers of its unknowns.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>
#include <lumr/solvers/linear_solver.hpp>

namespace lumr {

/// One term of A = sum of N_i A_i N_i^T.
struct LocalMatrix {
    /// Symmetric and positive semidefinite: assemble it from the subdomain's own elements. Dividing the assembled
    /// entries among the subdomains can make it indefinite.
    SparseMatrix matrix;
    /// The global number of each row. Those that several subdomains name are the interface.
    std::vector<int> unknowns;
    /// Vectors whose span holds the matrix's null space; they are found automatically if this is not set.
    std::optional<std::vector<std::vector<double>>> null_space = {};
};

/// Which subdomains give the coarse space a vector, where none is supplied.
enum class BalancedSubdomains {
    floating,  ///< Those with a singular matrix, as published.
    all        ///< The others give their lowest mode, which matters where they nearly float.
};

/// CG on the interface's Schur complement system, whose residual is that of the whole system. The monitor is offered
/// the spectrum, whose lower end is 1.
class Balancing final : public LinearSolver {
public:
    /// The unknowns must be numbered from 0 without gaps. Throws `InputError` and `ZeroPivotError`.
    explicit Balancing(const std::vector<LocalMatrix>& locals,
                       BalancedSubdomains balanced = BalancedSubdomains::floating);
    ~Balancing() override;

    [[nodiscard]] int size() const;
    [[nodiscard]] int coarse_size() const;
    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;

private:
    class Interface;
    class Preconditioner;
    std::unique_ptr<Interface> interface_;
    std::unique_ptr<Preconditioner> preconditioner_;
};

}  // namespace lumr
