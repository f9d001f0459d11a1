// The middle stage of the tile preconditioner.
#pragma once

#include <memory>
#include <vector>

#include <lumr/interface/phantom_scheme.hpp>

namespace lumr {

/// Solves along each interface, between the values at its two cross-points, with the tangential operator: what is left
/// of the equation without its normal derivatives. An end with a Neumann or Robin condition is solved again with its
/// interface, since the coarse grid sees that condition too crudely.
class InterfaceSolves {
public:
    explicit InterfaceSolves(const PhantomScheme& scheme);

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

    const PhantomScheme& scheme_;
    std::vector<Interface> interfaces_;
    ExchangePlan end_plan_;  ///< Two results for each interface.
};

}  // namespace lumr
