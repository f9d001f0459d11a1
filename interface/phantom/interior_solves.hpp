// The last stage of the tile preconditioner.
#pragma once

#include <lumr/interface/phantom/phantom_scheme.hpp>
#include <lumr/tiles/local/exact_solves.hpp>
#include <lumr/tiles/tile_solvers.hpp>

namespace lumr {

/// Solves inside each tile, given the values on its interfaces. Points on the physical boundary belong to this stage,
/// cross-points apart. Their first-order rows tie each to one inner point, so they are eliminated beforehand, and tiles
/// of one size have matrices of one shape wherever they lie.
class InteriorSolves {
public:
    /// `choices` has an entry for each of the scheme's tiles.
    InteriorSolves(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices);

    /// Reads `correction` on cross-points and interfaces, and writes the rest of it.
    void solve(std::span<const double> residual, std::span<double> correction) const;

private:
    const PhantomScheme& scheme_;
    ExactSolves exact_;
    std::vector<double*> exact_inner_;                    ///< The parts of the tiles in `exact_`.
    std::vector<std::unique_ptr<Operator>> own_solvers_;  ///< For each tile; null if it is in `exact_`.
    mutable Array inner_values_;
    std::vector<double*> inner_;  ///< Each tile's part of `inner_values_`.
};

}  // namespace lumr
