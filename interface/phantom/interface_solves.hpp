// The middle stage of the tile preconditioner.
#pragma once

#include <memory>
#include <vector>

#include <lumr/interface/phantom/interior_solves.hpp>

namespace lumr {

/// Solves along each interface, between the values at its two cross-points. An end with a Neumann or Robin condition
/// is solved again with its interface, since the coarse grid sees that condition too crudely.
class InterfaceSolves {
public:
    /// `choices` has an entry for each of the scheme's tiles. The interiors serve for probing, here only.
    InterfaceSolves(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices,
                    const InteriorSolves& interiors);

    /// Reads `correction` on the cross-points, and writes it on the interfaces.
    void solve(std::span<const double> residual, std::span<double> correction) const;

private:
    /// A tile's left or bottom side. Its unknowns are the points `first ... last` along it.
    struct Interface {
        std::size_t tile = 0;
        Side side = Side::left;
        int first = 0;
        int last = 0;
        std::array<double, 2>
            end_couplings{};  ///< Of the first and the last row to the cross-points; 0 at a solved end.
        std::unique_ptr<Operator> solver = {};
    };

    /// Where point `s` of an interface is in the scheme's vectors.
    [[nodiscard]] std::size_t position(const Interface& interface, int s) const;
    [[nodiscard]] Array schur_row_sums(const InteriorSolves& interiors) const;
    void factor(Interface& interface, const TileSolvers& choice, const Array& row_sums) const;

    const PhantomScheme& scheme_;
    std::vector<Interface> interfaces_;
    ExchangePlan end_plan_;  ///< Two results for each interface.
};

}  // namespace lumr
