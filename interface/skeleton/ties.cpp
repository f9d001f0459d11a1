#include <lumr/interface/skeleton/ties.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <lumr/interface/interpolation.hpp>

namespace lumr {
namespace {

class TieMaker {
public:
    TieMaker(const SkeletonGraph& graph, const Block& block, int number)
        : graph_(graph), block_(block), number_(number) {}

    std::vector<Tie> ties() && {
        ties_.reserve(usual_ties);
        for (const Side side : {Side::bottom, Side::top}) {
            tie_corner(side, 0);
            tie_side(side);
            tie_corner(side, block_.cells.x);
        }
        tie_side(Side::left);
        tie_side(Side::right);
        return std::move(ties_);
    }

private:
    [[nodiscard]] int slot(Side side, int s) const { return slot_of(node_on(side, s, block_.cells), block_.cells); }

    void tie_corner(Side side, int s) {
        const Node corner = node_on(side, s, block_.cells);
        if (const auto along = graph_.hanging_along(block_, corner)) {
            tie_to_coarser(*along, steps_along(*along, corner));
        } else {
            ties_.push_back({number_, slot(side, s), 1, graph_.find(number_, side, s)});
        }
    }

    /// The points between the corners: a whole entity at once, or one by one beside a coarser tile.
    void tie_side(Side side) {
        const int length = length_of(side, block_.cells);
        for (int s = 1; s < length;) {
            if (graph_.coarsening_at(block_, side, s) > 1) {
                tie_to_coarser(side, s++);
                continue;
            }
            const SkeletonPoint point = graph_.find(number_, side, s);
            ties_.push_back({number_, slot(side, s), graph_.entities()[point.entity].count, point});
            s += ties_.back().length;
        }
    }

    /// Node `s` of a side beside a coarser tile. Its position is counted in that tile's cells, from its own tile's
    /// start.
    void tie_to_coarser(Side side, int s) {
        const int ratio = graph_.coarsening_at(block_, side, s);
        const int cell = std::min(s, length_of(side, block_.cells) - 1);
        const int tile_start = cell - block_.segment(side, cell).index;
        const int coarse_cells = length_of(side, block_.tile_cells) / ratio;
        const double position = static_cast<double>(s - tile_start) / ratio;
        const Interpolant trial = nearest_points(cubic_points, position, coarse_cells);
        const auto test = mirrored_weights(trial, position, coarse_cells);
        for (int k = 0; k < trial.count; ++k) {
            const SkeletonPoint point = graph_.find(number_, side, tile_start + (trial.first + k) * ratio);
            ties_.push_back({number_, slot(side, s), 1, point, trial.weights[k], test[k]});
        }
    }

    const SkeletonGraph& graph_;
    const Block& block_;
    int number_;
    std::vector<Tie> ties_;
};

}  // namespace

std::vector<Tie> ties_of(const SkeletonGraph& graph, const Block& block, int number) {
    return TieMaker(graph, block, number).ties();
}

}  // namespace lumr
