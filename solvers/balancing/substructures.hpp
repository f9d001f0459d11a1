// The Schur complement of local matrices, on the unknowns that several of them name: the interface.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/solvers/balancing/semidefinite_solver.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

/// Which subdomains give the coarse space a vector, where none is supplied.
enum class BalancedSubdomains {
    floating,  ///< Those with a singular matrix, as published.
    all        ///< The others give their lowest mode, which matters where they nearly float.
};

/// One subdomain, as the interface sees it. Its border is its part of the interface.
struct Substructure {
    using Vector = std::vector<double>;

    std::vector<int> interior;     ///< Global numbers.
    std::vector<int> border;       ///< Numbers on the interface.
    std::vector<int> border_rows;  ///< The same unknowns in the local matrix.
    SparseMatrix on_border;
    SparseMatrix coupling;  ///< From the border to the interior.
    std::unique_ptr<SparseLu> dirichlet;
    std::unique_ptr<SemidefiniteSolver> neumann;
    Vector weights;             ///< D_i
    std::vector<Vector> modes;  ///< Z_i

    /// `on_interface` has each unknown's number there, or -1.
    void set_up(const LocalMatrix& local, const std::vector<int>& on_interface, BalancedSubdomains balanced);

    /// The interior's response to a load, with the border held at zero.
    [[nodiscard]] Vector inside(std::span<const double> load) const;
    /// S_i u
    [[nodiscard]] Vector schur(std::span<const double> u) const;
    /// D_i S_i^+ D_i r
    [[nodiscard]] Vector weighted_inverse(std::span<const double> r) const;
};

/// As an operator it is S, the sum of the subdomains' own complements.
class Substructures final : public Operator {
public:
    using Vector = Substructure::Vector;

    /// Throws as `multiplicities` does, and `ZeroPivotError`.
    Substructures(const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced);

    [[nodiscard]] const std::vector<Substructure>& parts() const { return parts_; }
    /// The unknowns on the interface.
    [[nodiscard]] int size() const { return static_cast<int>(unknowns_.size()); }

    /// Assembles a vector from each border. The terms are found in parallel, and added in order.
    [[nodiscard]] Vector sum(const std::function<Vector(const Substructure&)>& term_of) const;

    void apply(std::span<const double> in, std::span<double> out) const override;
    /// S Z. A subdomain meets only its own and its neighbours' columns.
    [[nodiscard]] SparseMatrix image_of(const SparseMatrix& basis) const;

    /// The interface's right-hand side, from the whole system's.
    [[nodiscard]] Vector condensed(std::span<const double> b) const;
    /// The whole solution, from the interface's.
    void extend(std::span<const double> b, std::span<const double> u, std::span<double> x) const;

private:
    std::vector<Substructure> parts_;
    std::vector<int> unknowns_;  ///< Global numbers.
};

}  // namespace lumr
