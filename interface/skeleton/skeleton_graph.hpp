// The vertices and edges that the rims of the blocks make together.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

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
    /// A place in cells of the finest level, doubled. Two tiles that touch in a corner alone are not joined there: the
    /// tile to the right or above adds 1.
    struct Place {
        std::int64_t x;
        std::int64_t y;
        auto operator<=>(const Place&) const = default;
        /// The vertical or horizontal grid line through the place, and its position along that line.
        [[nodiscard]] std::pair<std::int64_t, std::int64_t> on_line(bool vertical) const {
            return vertical ? std::pair(x / 2, y) : std::pair(y / 2, x);
        }
    };
    /// A vertex on a grid line, and what follows it.
    struct Stop {
        std::int64_t line;
        std::int64_t position;
        int vertex;
        int edge = -1;
        int shift = -1;  ///< Points to the next stop are 2^shift of the finest cells apart; -1 if no block runs there.
    };

    [[nodiscard]] int shift_of(const Block& block) const { return tessellation_.finest_level() - block.level; }
    [[nodiscard]] Place place_of(const Block& block, Node node) const;
    /// The last stop up to a node of a block's side, or up to its line's start.
    [[nodiscard]] std::size_t stop_before(bool vertical, Place place) const;
    [[nodiscard]] bool hangs(const Block& block, Side side, int s) const;
    void find_held(const Model& model);
    void find_vertices(const Boundary& boundary);
    void find_edges();

    const Tessellation& tessellation_;
    const std::vector<Block>& blocks_;
    bool has_gaps_;
    bool has_level_changes_;
    std::vector<HeldOnRim> held_;
    std::vector<Entity> entities_;
    std::array<std::vector<Stop>, 2> stops_;  ///< Along the horizontal lines, and along the vertical ones.
    /// For each side, for each block: the stop before its low end. Bisecting for each point would take thrice as long.
    std::array<std::vector<std::size_t>, 4> first_stops_;
};

}  // namespace lumr
