// One level of Schwarz's method: a solve on each of some overlapping subdomains, and the corrections put together.
#pragma once

#include <memory>
#include <vector>

#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/subdomain_options.hpp>

namespace lumr {

/// The additive form is sum_i R_i^T (R_i A R_i^T)^-1 R_i. No form depends on the number of threads. The matrix outlives
/// this, and one object serves one caller at a time.
class OverlappingSolves final : public Operator {
public:
    struct Choices {
        int overlap = 0;  ///< Layers added to each subdomain.
        Combination combination = Combination::additive;
        InteriorSolver solver = InteriorSolver::exact;
        int fill = 0;
        bool reorder = false;  ///< Incomplete factorisations take the unknowns in reverse Cuthill-McKee order.
    };
    enum class Direction { forward, backward };

    /// Throws `ZeroPivotError`, naming the subdomain.
    OverlappingSolves(const SparseMatrix& matrix, const Subdomains& subdomains, Choices choices);

    void apply(std::span<const double> in, std::span<double> out) const override;

    /// Improves x, a guess at A^-1 b, by one subdomain after another, whatever the combination. For a symmetric matrix
    /// the two directions are each other's adjoints.
    void sweep(std::span<const double> b, std::span<double> x, Direction direction) const;

private:
    struct Local {
        std::vector<int> unknowns;
        std::unique_ptr<Operator> solver;
        mutable std::vector<double> load;
        mutable std::vector<double> correction;
    };

    const SparseMatrix& matrix_;
    std::vector<int> part_of_;
    Combination combination_;
    std::vector<Local> locals_;
};

}  // namespace lumr
