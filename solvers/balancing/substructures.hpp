// The Schur complement of local matrices, on the unknowns that several of them name: the interface.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <lumr/interface/spread/split.hpp>
#include <lumr/interface/spread/spread_rows.hpp>
#include <lumr/solvers/balancing/substructure.hpp>

namespace lumr {

/// As an operator it is S, the sum of the subdomains' own complements. Every rank calls each member but `parts`.
class Substructures final : public Operator {
public:
    using Vector = Substructure::Vector;
    /// What a subdomain makes of a vector's values on its border.
    using Term = std::function<Vector(const Substructure&, std::span<const double>)>;

    /// From this rank's local matrices, whose unknowns are numbers of the split. Throws `InputError` for one that is
    /// indefinite, and `ZeroPivotError`.
    Substructures(const Split& split, const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced);

    [[nodiscard]] const std::vector<Substructure>& parts() const { return parts_; }
    [[nodiscard]] const Split& interface() const { return interface_; }

    /// The sum over the subdomains of N_i term(N_i^T u). The terms are found in parallel, and added in order.
    [[nodiscard]] Array sum(std::span<const double> u, const Term& term) const;

    void apply(std::span<const double> in, std::span<double> out) const override;
    /// S Z. A subdomain meets only its own and its neighbours' columns.
    [[nodiscard]] SpreadRows image_of(const SpreadRows& basis) const;

    /// The interface's right-hand side, from the whole system's.
    [[nodiscard]] Array condensed(std::span<const double> b) const;
    /// The whole solution, from the interface's.
    void extend(std::span<const double> b, std::span<const double> u, std::span<double> x) const;

private:
    /// Takes a spread vector's entries to a piece for each of this rank's subdomains, and adds such pieces up again.
    class Pieces {
    public:
        Pieces(const std::vector<Substructure>& parts, std::vector<int> Substructure::*numbers, const Stretches& of);
        [[nodiscard]] std::vector<Vector> taken_from(std::span<const double> whole) const;
        [[nodiscard]] Array added_up(const std::vector<Vector>& pieces) const;
        /// The numbers of all the pieces.
        [[nodiscard]] const Halo& halo() const { return taking_.halo(); }

    private:
        std::vector<std::size_t> sizes_;
        SpreadRows taking_;
        SpreadRows adding_;
    };

    std::vector<int> shared_;  ///< This rank's unknowns on the interface, counted from its first.
    Split interface_;
    std::vector<Substructure> parts_;
    Pieces borders_;
    Pieces interiors_;
};

}  // namespace lumr
