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
    FloatingPieces(const Tessellation& tessellation, const Problem& problem, const Subjects& subjects,
                   const Boundary& boundary);

    [[nodiscard]] int count() const { return static_cast<int>(grounded_.size()); }
    /// For a problem that has other terms to settle the constant.
    void clear() {
        pieces_.clear();
        grounded_.clear();
    }
    /// The floating piece of a tile; -1 if it is in none.
    [[nodiscard]] int piece_of(const Index& tile) const {
        return pieces_.empty() ? -1 : pieces_[tessellation_.number_of(tile)];
    }
    /// The piece's first tile, which holds its ground: at the far corner of its first cell.
    [[nodiscard]] const Index& grounded_tile(int piece) const { return grounded_[piece]; }
    [[nodiscard]] Index ground_node() const { return corner_step((1 << tessellation_.dimension()) - 1); }
    [[nodiscard]] bool is_grounded(const Index& tile) const {
        return piece_of(tile) >= 0 && grounded_[piece_of(tile)] == tile;
    }

private:
    const Tessellation& tessellation_;
    std::vector<int> pieces_;
    std::vector<Index> grounded_;
};

}  // namespace lumr
