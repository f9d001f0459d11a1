#include <lumr/tiles/model/held_points.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

/// A block's nodes from `low` to `high`, or with `shift` 0.5 its cells' centres.
Points points_between(const Tessellation& tessellation, const Block& block, Node low, Node high, double shift) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (int i = low.i; i <= high.i; ++i) xs.push_back(block.point(tessellation, {i, low.j}, shift).x);
    for (int j = low.j; j <= high.j; ++j) ys.push_back(block.point(tessellation, {low.i, j}, shift).y);
    Points points;
    points.assign_grid(xs, ys);
    return points;
}

}  // namespace

std::vector<HeldPoint> held_points(const Tessellation& tessellation, std::span<const Region> regions,
                                   const Block& block, Node low, Node high) {
    if (regions.empty()) return {};
    const Node first_cell{std::max(low.i - 1, 0), std::max(low.j - 1, 0)};
    const Node last_cell{std::min(high.i, block.cells.x - 1), std::min(high.j, block.cells.y - 1)};
    const Points nodes = points_between(tessellation, block, low, high, 0);
    const Points centres = points_between(tessellation, block, first_cell, last_cell, 0.5);
    const auto nth = [](std::size_t n, Node from, Node to) {
        const int row = to.i - from.i + 1;
        return from + Node{static_cast<int>(n % row), static_cast<int>(n / row)};
    };

    constexpr int free = -1;
    std::vector<int> holders(nodes.size(), free);
    for (int region = 0; region < std::ssize(regions); ++region) {
        const auto hold = [&](Node node) {
            if (node.i < low.i || node.i > high.i || node.j < low.j || node.j > high.j) return;
            holders[index_in({high.i - low.i, high.j - low.j}, node - low)] = region;
        };
        const auto at_nodes = sample(regions[region].where, nodes);
        for (std::size_t p = 0; p < nodes.size(); ++p) {
            if (at_nodes[p] != 0) holders[p] = region;
        }
        const auto at_centres = sample(regions[region].where, centres);
        for (std::size_t c = 0; c < centres.size(); ++c) {
            if (at_centres[c] == 0) continue;
            for (const Node corner : corners_of(1)) hold(nth(c, first_cell, last_cell) + corner);
        }
    }
    std::vector<HeldPoint> held;
    for (std::size_t p = 0; p < holders.size(); ++p) {
        if (holders[p] != free) held.push_back({nth(p, low, high), holders[p]});
    }
    return held;
}

}  // namespace lumr
