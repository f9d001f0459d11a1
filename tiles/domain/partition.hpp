// Which rank owns which tile.
#pragma once

#include <vector>

#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// A rectangle of tiles of one level, which stays on one rank.
struct Patch {
    TileId first;
    Counts tiles;
    int rank = 0;
    /// How deep in the bisection the cut between this patch and the one before lies; the first cut has depth 0.
    int cut_depth = 0;
};

/// Bisecting the grid of tiles again and again orders them along a space-filling curve (Morton's, on a square). Each
/// rank gets a stretch of the curve with about the same number of cells.
class Partition {
public:
    /// Small like tiles are joined into patches of about `patch_cells` cells a side; 0 makes each tile a patch.
    Partition(const Tessellation& tessellation, int ranks, int patch_cells = 0);

    /// Along the curve, so that their ranks never decrease.
    [[nodiscard]] const std::vector<Patch>& patches() const { return patches_; }
    [[nodiscard]] std::vector<TileId> tiles_of(int rank) const;
    /// The cells of the busiest rank over the mean.
    [[nodiscard]] double imbalance() const { return imbalance_; }

private:
    std::vector<Patch> patches_;
    double imbalance_ = 1;
};

}  // namespace lumr
