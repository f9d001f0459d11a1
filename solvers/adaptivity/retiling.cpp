#include <lumr/solvers/adaptivity/retiling.hpp>

#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>

namespace lumr {
namespace {

/// A power of two, or else the cells as they are.
std::int64_t cells_of_small_tile(const Tessellation& map, int axis) {
    constexpr std::int64_t fewest_cells = 4;  // The estimate halves them, and a tile needs two.
    constexpr std::int64_t most_tiles = 64;   // More would slow the solves, and make the map too wide to read.
    const std::int64_t given = map.cell_counts()[axis];
    std::int64_t cells = fewest_cells;
    while (given * map.tile_counts()[axis] > most_tiles * cells) cells *= 2;
    return 2 * cells <= given ? cells : given;
}

/// Every `stride`th of the lines, then the rest in strides that divide it.
std::vector<double> in_strides(const std::vector<double>& lines, std::size_t stride) {
    std::vector<double> kept{lines.front()};
    for (std::size_t i = 0; stride > 0; stride /= 2) {
        for (; i + stride < lines.size(); i += stride) kept.push_back(lines[i + stride]);
    }
    return kept;
}

}  // namespace

Retiling::Retiling(const Tessellation& map) : map_(map), lines_(map.dimension()) {
    origins_.fill({Origin{}});
    for (int axis = 0; axis < map.dimension(); ++axis)
        cut(axis, [](std::size_t /*interval*/, double low, double high) { return std::vector{low, high}; });
}

void Retiling::cut(int axis, const Cut& lines_of) {
    const std::vector<double>& given = map_.lines(axis);
    lines_[axis] = {given.front()};
    origins_[axis].clear();
    for (std::int64_t interval = 0; interval < map_.tile_counts()[axis]; ++interval) {
        const std::vector<double> lines = lines_of(interval, given[interval], given[interval + 1]);
        for (std::int64_t piece = 0; piece + 1 < std::ssize(lines); ++piece) {
            lines_[axis].push_back(lines[piece + 1]);
            origins_[axis].push_back({interval, piece});
        }
    }
}

Tessellation Retiling::finish(const Index& cells, const Level& level_of) const {
    Extent places;
    for (int axis = 0; axis < max_axes; ++axis) places.high[axis] = std::ssize(origins_[axis]) - 1;
    std::vector<int> levels;
    for_each_point(places, [&](const Index& place) {
        Index tile{};
        Index piece{};
        for (int axis = 0; axis < max_axes; ++axis) {
            tile[axis] = origins_[axis][place[axis]].interval;
            piece[axis] = origins_[axis][place[axis]].piece;
        }
        levels.push_back(map_.has_tile_at(tile) ? level_of(tile, piece) : Tessellation::absent);
    });
    return map_.retiled({lines_, std::move(levels), cells});
}

Tessellation with_small_tiles(const Tessellation& map) {
    Retiling retiling(map);
    Index cells{};
    for (int axis = 0; axis < map.dimension(); ++axis) {
        cells[axis] = cells_of_small_tile(map, axis);
        retiling.cut(axis, [&](std::size_t /*interval*/, double low, double high) {
            return in_strides(divided({low, high}, map.cell_counts()[axis], axis), cells[axis]);
        });
    }
    return retiling.finish(cells, [&](const Index& tile, const Index& /*piece*/) { return map.level_at(tile); });
}

}  // namespace lumr
