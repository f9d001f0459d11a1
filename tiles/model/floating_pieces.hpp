// The parts of a domain on which the problem leaves a constant open.
#pragma once

#include <vector>

#include <lumr/tiles/model/boundary.hpp>

namespace lumr {

/// A piece is a set of tiles joined by their sides. It *floats* if c is zero on it, no region holds u there, and all
/// its conditions are on the derivative alone. Schemes make the matrix regular by *grounding* each such piece: they
/// double the diagonal at one point. A solution that is zero there solves the ungrounded problem too.
class FloatingPieces {
public:
    static constexpr Node ground_node{1, 1};

    FloatingPieces(const Tessellation& tessellation, const Problem& problem, const Boundary& boundary);

    [[nodiscard]] int count() const { return static_cast<int>(grounded_.size()); }
    /// The floating piece of a tile; -1 if it is in none.
    [[nodiscard]] int piece_of(TileId tile) const { return pieces_.empty() ? -1 : pieces_[tessellation_.index(tile)]; }
    /// The piece's first tile, which holds its ground.
    [[nodiscard]] TileId grounded_tile(int piece) const { return grounded_[piece]; }
    [[nodiscard]] bool is_grounded(TileId tile) const {
        return piece_of(tile) >= 0 && grounded_[piece_of(tile)] == tile;
    }

private:
    const Tessellation& tessellation_;
    std::vector<int> pieces_;
    std::vector<TileId> grounded_;
};

}  // namespace lumr
