// The vertices and edges that the rims of the blocks make together.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <lumr/interface/skeleton/grid_lines.hpp>
#include <lumr/tiles/domain/blocks.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// A vertex, or the points on a straight edge strictly between two vertices.
struct Entity {
    int count = 1;
    std::array<int, 2> ends{-1, -1};  ///< The vertices of an edge.
    bool fixed = false;               ///< A boundary condition or a region gives the values.
    [[nodiscard]] bool is_edge() const { return ends[0] >= 0; }
};

/// One point of an entity.
struct SkeletonPoint {
    int entity = 0;
    int index = 0;
};

/// Node `s` along a side of a block, at which a region holds u.
struct HeldOnRim {
    int block = 0;
    Side side = Side::left;
    int s = 0;
    int region = 0;
};

/// Vertices are the corners of blocks, and the points where a fixed stretch of a rim ends. Where levels differ,
/// only the coarser side's points belong to the skeleton; the finer side's others *hang*.
///
///     V---e---e---V-e-e-e-V        V  a vertex
///     |           h       e        e  a point of an edge
///     e  coarse   e fine  e        h  a point of the fine block that hangs
///     |           h       e
///     V---e---e---V-e-e-e-V
class SkeletonGraph {
public:
    /// The blocks must outlive the graph.
    SkeletonGraph(const Model& model, const std::vector<Block>& blocks);

    [[nodiscard]] const std::vector<Entity>& entities() const { return entities_; }
    /// Block by block and side by side, so a point may come several times. None of them hangs.
    [[nodiscard]] const std::vector<HeldOnRim>& held() const { return held_; }
    /// How many of a block's cells make one of the tile across a side, at node `s` along that side.
    [[nodiscard]] int coarsening_at(const Block& block, Side side, int s) const;
    /// The point at node `s` along a block's side. It must not hang, but may lie beyond the block's ends.
    [[nodiscard]] SkeletonPoint find(int block, Side side, int s) const;
    /// The side along which a corner of a block hangs, if it does.
    [[nodiscard]] std::optional<Side> hanging_along(const Block& block, Node corner) const;

private:
    /// A block's cells are 2^spacing of the finest.
    [[nodiscard]] int spacing_of(const Block& block) const { return tessellation_.finest_level() - block.level; }
    [[nodiscard]] FinePoint fine_point(const Block& block, Node node) const;
    [[nodiscard]] OnLine on_side(const Block& block, Side side, int s) const {
        return fine_point(block, node_on(side, s, block.cells)).on_line(is_vertical(side));
    }
    /// Whether a node of a block is a corner at which its tile touches another and nothing else.
    [[nodiscard]] bool is_lone_contact(const Block& block, Node node) const;
    [[nodiscard]] bool hangs(const Block& block, Side side, int s) const;
    void find_held(const Model& model);
    void add_corners(std::vector<FinePoint>& vertices) const;
    void add_changes_of_condition(const Boundary& boundary, std::vector<FinePoint>& vertices) const;
    void add_ends_of_held_stretches(std::vector<FinePoint>& vertices) const;
    /// Sorts the vertices onto the horizontal or the vertical lines, and runs the blocks' sides along them.
    void trace_lines(const std::vector<FinePoint>& vertices, bool vertical);
    void find_edges();
    void mark_fixed(const Boundary& boundary);

    const Tessellation& tessellation_;
    const std::vector<Block>& blocks_;
    bool has_gaps_;
    bool has_level_changes_;
    std::vector<HeldOnRim> held_;
    std::vector<Entity> entities_;
    std::array<GridLines, 2> lines_;  ///< The horizontal ones, and the vertical ones.
    /// For each side, for each block: the stop before its low end. Bisecting for each point would take thrice as long.
    std::array<std::vector<std::size_t>, 4> first_stops_;
};

}  // namespace lumr
