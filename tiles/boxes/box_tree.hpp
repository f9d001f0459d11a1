// The domain, cut in two again and again until each part is a box: a rectangle of cells of one level, of a size that
// suits the cache. A box may be many small tiles, or a part of a large one.
#pragma once

#include <vector>

#include <lumr/tiles/boxes/tile_map.hpp>

namespace lumr::multilevel {

/// The tree depends on the tiles alone, so that no number does on the threads or the ranks. Each rank takes a stretch
/// of its leaves with about the same number of cells. Every rank knows the whole tree.
class BoxTree {
public:
    static constexpr int none = -1;

    struct Node {
        Extent lines;
        int parent = none;
        int end = 0;    ///< The nodes of its subtree come after it, up to this one.
        int level = 0;  ///< The highest of its tiles.
        int rank = 0;   ///< That of its first leaf.
    };

    BoxTree(const TileMap& map, int ranks);

    [[nodiscard]] const TileMap& map() const { return map_; }
    [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
    [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
    [[nodiscard]] bool is_leaf(int node) const { return nodes_[node].end == node + 1; }
    /// The leaf that has this cell of level 0; none if no tile does.
    [[nodiscard]] int leaf_at(const Index& cell) const;
    /// The cells of the busiest rank over the mean.
    [[nodiscard]] double imbalance() const { return imbalance_; }

    /// Visits the subtree of `node` from the top, and goes below a node only if `visit(node)` is true.
    template <class Visit>
    void walk(const Visit& visit, int node = 0) const {
        for (const int end = nodes_[node].end; node < end;) node = visit(node) ? node + 1 : nodes_[node].end;
    }

private:
    void add_subtree(const Extent& lines, int parent, double most_cells);
    void share_out(int ranks);

    TileMap map_;
    std::vector<Node> nodes_;
    double imbalance_ = 1;
};

}  // namespace lumr::multilevel
