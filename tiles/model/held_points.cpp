#include <lumr/tiles/model/held_points.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

/// These nodes of a block, or with `shift` 0.5 the centres of these cells.
Points points_among(const CellBlock& block, const Extent& among, double shift) {
    Points lines;
    for (int axis = 0; axis < block.dimension(); ++axis) {
        for (std::int64_t i = among.low[axis]; i <= among.high[axis]; ++i)
            lines.along[axis].push_back(block.line(axis, block.nodes().low[axis] + i, shift));
    }
    Points points;
    points.assign_grid(lines.arrays());
    return points;
}

Extent from_first_node(const CellBlock& block) {
    return {{}, block.nodes().high - block.nodes().low};
}

}  // namespace

std::vector<HeldPoint> held_points(std::span<const Region> regions, const CellBlock& block, const Extent& among) {
    if (regions.empty()) return {};
    const Extent cells = overlap_of({among.low - Index{1, 1, 1}, among.high}, from_first_node(block).all_cells());
    const Points nodes = points_among(block, among, 0);
    const Points centres = points_among(block, cells, 0.5);

    constexpr int free = -1;
    std::vector<int> holders(nodes.size(), free);
    for (int region = 0; region < std::ssize(regions); ++region) {
        const auto at_nodes = sample(regions[region].where, nodes);
        for (std::size_t p = 0; p < nodes.size(); ++p) {
            if (at_nodes[p] != 0) holders[p] = region;
        }
        const auto at_centres = sample(regions[region].where, centres);
        for_each_point(cells, [&](const Index& cell) {
            for (int corner = 0; at_centres[cells.index_of(cell)] != 0 && corner < 1 << block.dimension(); ++corner) {
                if (const Index node = cell + corner_step(corner); among.has_point(node))
                    holders[among.index_of(node)] = region;
            }
        });
    }
    std::vector<HeldPoint> held;
    for_each_point(among, [&](const Index& node) {
        if (const int region = holders[among.index_of(node)]; region != free) held.push_back({node, region});
    });
    return held;
}

std::vector<HeldPoint> held_points(std::span<const Region> regions, const CellBlock& block) {
    return held_points(regions, block, from_first_node(block));
}

}  // namespace lumr
