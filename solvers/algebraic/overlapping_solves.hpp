// One level of Schwarz's method: a solve on each of some overlapping subdomains, and the corrections put together.
#pragma once

#include <memory>
#include <vector>

#include <lumr/interface/spread/split_matrix.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// The additive form is sum_i R_i^T (R_i A R_i^T)^-1 R_i. No form depends on the number of threads or ranks. The matrix
/// outlives this, one object serves one caller at a time, and every rank calls each member.
class OverlappingSolves final : public Operator {
public:
    struct Choices {
        int overlap = 0;  ///< Layers of nodes added to each subdomain.
        Combination combination = Combination::additive;
        InteriorSolver solver = InteriorSolver::exact;
        int fill = 0;
        bool reorder = false;  ///< Incomplete factors take the nodes in reverse Cuthill-McKee order, not by name.
    };

    /// Throws `ZeroPivotError`, naming the subdomain.
    OverlappingSolves(const SplitMatrix& matrix, Choices choices);

    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    /// One of this rank's subdomains, with its overlap.
    struct Local {
        std::vector<int> unknowns;  ///< Indices of the neighbourhood's halo.
        std::unique_ptr<Operator> solver;
        std::size_t start = 0;  ///< In `loads_` and `corrections_`.

        [[nodiscard]] std::span<double> piece_of(Array& all) const {
            return std::span(all).subspan(start, unknowns.size());
        }
    };

    void factor();
    /// The R_i^T side by side; when restricted, without the overlap.
    [[nodiscard]] SpreadRows extension() const;
    template <class Work>
    void for_each_local(const Work& work) const;
    /// One subdomain after another, each on the residual that those before it leave.
    void sweep(std::span<const double> b, std::span<double> x) const;

    const Split& split_;
    Choices choices_;
    Neighbourhood near_;  ///< Keeps its matrix only to sweep.
    std::vector<Local> locals_;
    std::unique_ptr<SpreadRows> extension_;  ///< Null to sweep.
    mutable Array loads_;
    mutable Array corrections_;
};

}  // namespace lumr
