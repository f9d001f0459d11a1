#include <lumr/tiles/domain/partition.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr {
namespace {

class Bisection {
public:
    Bisection(const Tessellation& tessellation, int patch_cells)
        : tessellation_(tessellation), patch_cells_(patch_cells) {}

    std::vector<Patch> patches() && {
        visit({0, 0}, {tessellation_.columns(), tessellation_.rows()}, 0);
        return std::move(patches_);
    }

private:
    /// The tiles of `cells` cells that make about one patch.
    [[nodiscard]] int tiles_in_patch(int cells) const {
        return std::max(1, static_cast<int>(std::lround(1.0 * patch_cells_ / cells - 0.01)));
    }

    /// The size of the first half: whole patches where possible, so that most have one shape.
    static int first_half(int count, int unit) {
        return count > unit ? (count + unit - 1) / unit / 2 * unit : count / 2;
    }

    [[nodiscard]] bool is_patch(TileId first, Counts tiles) const {
        const int level = tessellation_.level(first);
        const Counts cells = tessellation_.cells();
        const int shift = std::max(level, 0);
        if (tiles.x > tiles_in_patch(cells.x << shift) || tiles.y > tiles_in_patch(cells.y << shift)) return false;
        for (int row = 0; row < tiles.y; ++row) {
            for (int column = 0; column < tiles.x; ++column) {
                if (tessellation_.level({first.column + column, first.row + row}) != level) return false;
            }
        }
        return true;
    }

    void visit(TileId first, Counts tiles, int depth) {
        if (is_patch(first, tiles)) {
            if (!tessellation_.has(first)) return;
            patches_.push_back({.first = first, .tiles = tiles, .cut_depth = shallowest_cut_});
            shallowest_cut_ = std::numeric_limits<int>::max();
            return;
        }
        const Counts cells = tessellation_.cells();
        const Counts unit(tiles_in_patch(cells.x), tiles_in_patch(cells.y));
        // Cut the longer way, but leave whole a direction that already fits a patch while the other does not.
        bool cut_x = tiles.y == 1 || (tiles.x > 1 && 1.0 * tiles.x * cells.x > 1.0 * tiles.y * cells.y);
        if ((tiles.x > unit.x) != (tiles.y > unit.y)) cut_x = tiles.x > unit.x;
        const Counts half =
            cut_x ? Counts(first_half(tiles.x, unit.x), tiles.y) : Counts(tiles.x, first_half(tiles.y, unit.y));
        visit(first, half, depth + 1);
        shallowest_cut_ = std::min(shallowest_cut_, depth);
        if (cut_x) {
            visit({first.column + half.x, first.row}, {tiles.x - half.x, tiles.y}, depth + 1);
        } else {
            visit({first.column, first.row + half.y}, {tiles.x, tiles.y - half.y}, depth + 1);
        }
    }

    const Tessellation& tessellation_;
    int patch_cells_;
    int shallowest_cut_ = 0;  ///< Since the last patch.
    std::vector<Patch> patches_;
};

}  // namespace

Partition::Partition(const Tessellation& tessellation, int ranks, int patch_cells)
    : patches_(Bisection(tessellation, patch_cells).patches()) {
    const auto cost = [&](const Patch& patch) {
        return std::ldexp(1.0 * patch.tiles.x * patch.tiles.y, 2 * tessellation.level(patch.first));
    };
    double total = 0;
    for (const Patch& patch : patches_) total += cost(patch);
    std::vector<double> loads(ranks);
    double before = 0;
    for (Patch& patch : patches_) {
        patch.rank = static_cast<int>((before + cost(patch) / 2) / total * ranks);
        loads[patch.rank] += cost(patch);
        before += cost(patch);
    }
    imbalance_ = std::ranges::max(loads) * ranks / total;
}

std::vector<TileId> Partition::tiles_of(int rank) const {
    std::vector<TileId> tiles;
    for (const Patch& patch : patches_) {
        if (patch.rank != rank) continue;
        for (int row = 0; row < patch.tiles.y; ++row) {
            for (int column = 0; column < patch.tiles.x; ++column) {
                tiles.push_back({patch.first.column + column, patch.first.row + row});
            }
        }
    }
    return tiles;
}

}  // namespace lumr
