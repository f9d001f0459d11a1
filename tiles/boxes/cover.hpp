// The boxes of one grid of the multilevel solver.
#pragma once

#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/boxes/box_tree.hpp>
#include <lumr/tiles/boxes/layout.hpp>

namespace lumr::multilevel {

/// The planes of a grid's points along one axis: the lines of level 0 with their cells halved, or some of those lines.
struct LatticeAxis {
    int halvings = 0;
    std::vector<std::int64_t> kept = {};  ///< Empty for all.

    /// Of a line that is kept.
    [[nodiscard]] std::int64_t index_of(std::int64_t line) const;
    [[nodiscard]] std::int64_t line_at(std::int64_t index) const { return kept.empty() ? index : kept[index]; }
};

using Lattice = std::array<LatticeAxis, max_axes>;

/// Nodes of the tree that do not overlap, on one lattice, which cover the tiles of one level and perhaps finer ones.
/// A node that is no leaf may cover other places too; its points there are outside the grid.
class Cover {
public:
    /// The leaves of this level, on their own lattice. The tree must outlive it.
    Cover(const BoxTree& tree, int level, Communicator communicator);

    /// The same nodes on another lattice, which has their sides.
    [[nodiscard]] Cover on(Lattice lattice) const;
    /// With the leaves of `level` too, whose lattice this must be unless that is the present level; and with small
    /// boxes joined. So coarse grids gather on ever fewer ranks.
    [[nodiscard]] Cover joined(int level) const;

    [[nodiscard]] const BoxTree& tree() const { return *tree_; }
    [[nodiscard]] const Communicator& communicator() const { return communicator_; }
    [[nodiscard]] const Lattice& lattice() const { return lattice_; }
    [[nodiscard]] int level() const { return level_; }
    [[nodiscard]] bool has(int node) const { return chosen_[node]; }
    [[nodiscard]] bool has_same_nodes(const Cover& other) const { return chosen_ == other.chosen_; }
    [[nodiscard]] Extent extent_of(int node) const;
    /// Of all ranks' boxes.
    [[nodiscard]] double point_count() const;
    /// This rank's boxes.
    [[nodiscard]] Layout layout() const;

    /// Calls `visit(node)` for the boxes of all ranks that have a point within these lines, in order.
    template <class Visit>
    void for_each_touching(const Extent& lines, const Visit& visit) const {
        tree_->walk([&](int node) {
            if ((*tree_)[node].level < level_ || overlap_of((*tree_)[node].lines, lines).is_empty()) return false;
            if (chosen_[node]) visit(node);
            return !chosen_[node];
        });
    }
    template <class Visit>
    void for_each_node(const Visit& visit) const {
        for_each_touching((*tree_)[0].lines, visit);
    }

private:
    const BoxTree* tree_;
    Communicator communicator_;
    int level_;
    Lattice lattice_;
    std::vector<bool> chosen_;
};

}  // namespace lumr::multilevel
