// The system that is left on the interface when the subdomains' interiors are eliminated: section 4.2 of Formaggia,
// Sala and Saleri, Domain Decomposition Techniques (2006).
#pragma once

#include <vector>

#include <lumr/core/support/array.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>

namespace lumr {

/// S = A_BB - A_BI A_II^-1 A_IB, which is applied but never formed; B is the border and I the interiors. With
/// incomplete factors of A_II it is the approximate complement. Every rank calls each member.
class InterfaceSystem final : public Operator {
public:
    /// Throws `ZeroPivotError`.
    InterfaceSystem(const SplitMatrix& matrix, Orientation orientation, InteriorSolver solver = InteriorSolver::exact,
                    int fill = 0);
    InterfaceSystem(const InterfaceSystem&) = delete;
    InterfaceSystem& operator=(const InterfaceSystem&) = delete;

    /// This rank's unknowns on it, counted from its first, in the order of the border's vectors.
    [[nodiscard]] const std::vector<int>& border() const { return border_; }
    [[nodiscard]] const VectorSpace& space() const { return a_bb_.split.space; }
    void apply(std::span<const double> in, std::span<double> out) const override;

    /// The border's right-hand side g = f_B - A_BI A_II^-1 f_I, from the whole system's.
    [[nodiscard]] Array condensed(std::span<const double> f) const;
    /// The whole solution from the border's: u_I = A_II^-1 (f_I - A_IB u_B).
    void extend(std::span<const double> f, std::span<const double> u_border, std::span<double> u) const;

private:
    /// out -= A_BI A_II^-1 load
    void subtract_response(std::span<const double> load, std::span<double> out) const;

    std::vector<int> border_;
    std::vector<int> interior_;
    SplitMatrix a_ii_;
    SpreadRows a_ib_;
    SpreadRows a_bi_;
    SplitMatrix a_bb_;
    OverlappingSolves interior_solves_;
};

}  // namespace lumr
