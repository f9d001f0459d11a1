#include <lumr/coarse/multilevel/coarse_lattice.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr::multilevel {

LatticeCoarsening::LatticeCoarsening(const TileMap& map, const std::array<double, max_axes>& stretch)
    : map_(map), stretch_(stretch) {
    double narrowest = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < map.dimension; ++axis) {
        for (std::int64_t tile = 0; tile < map.tiles(axis); ++tile)
            narrowest = std::min(narrowest, stretch[axis] * map.width(axis, tile));
        whole_ = std::max(whole_, position_of(axis, map.whole().high[axis]));
    }
    constexpr double alike = 1.42;  // Just over the root of 2: cells within this factor are joined together.
    widest_ = 2 * alike * narrowest;
}

double LatticeCoarsening::position_of(int axis, std::int64_t line) const {
    const std::int64_t tile = std::min(line / map_.cells[axis], map_.tiles(axis) - 1);
    const double within = static_cast<double>(line - tile * map_.cells[axis]) * map_.width(axis, tile);
    return stretch_[axis] * (map_.tile_lines[axis][tile] - map_.tile_lines[axis][0] + within);
}

std::vector<std::int64_t> LatticeCoarsening::lines_to_keep(const Cover& cover, int axis) const {
    const LatticeAxis& present = cover.lattice()[axis];
    const std::int64_t cells = present.index_of(map_.whole().high[axis]);
    std::vector<bool> is_side(cells + 1);
    cover.for_each_node([&](int node) {
        for (const Index& corner : {cover.tree()[node].lines.low, cover.tree()[node].lines.high})
            is_side[present.index_of(corner[axis])] = true;
    });

    const auto index = [&](std::int64_t count) { return backwards_ ? cells - count : count; };
    const auto line = [&](std::int64_t count) { return present.line_at(index(count)); };
    std::vector<std::int64_t> kept;
    for (std::int64_t count = 0; count <= cells; ++count) {
        kept.push_back(line(count));
        if (count + 2 > cells || is_side[index(count + 1)]) continue;
        if (std::abs(position_of(axis, line(count + 2)) - position_of(axis, line(count))) <= widest_) ++count;
    }
    if (backwards_) std::ranges::reverse(kept);
    return kept;
}

Lattice LatticeCoarsening::next(const Cover& cover) {
    Lattice lattice = cover.lattice();
    if (cover.level() > 0) {
        for (int axis = 0; axis < map_.dimension; ++axis) --lattice[axis].halvings;
        return lattice;
    }
    // A grid that drops only a few lines would cost as much as the last and gain little, so the width goes on doubling.
    constexpr double worthwhile = 0.8;
    const double points = cover.point_count();
    for (bool is_done = false; !is_done; widest_ *= 2) {
        for (int axis = 0; axis < map_.dimension; ++axis) lattice[axis].kept = lines_to_keep(cover, axis);
        is_done = widest_ > whole_ || cover.on(lattice).point_count() <= worthwhile * points;
    }
    backwards_ = !backwards_;
    return lattice;
}

}  // namespace lumr::multilevel
