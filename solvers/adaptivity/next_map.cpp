#include <lumr/solvers/adaptivity/next_map.hpp>

#include <algorithm>
#include <limits>

#include <lumr/solvers/adaptivity/line_choice.hpp>
#include <lumr/solvers/adaptivity/retiling.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>

namespace lumr {
namespace {

/// A tile of the present map, and the levels of the pieces that it may be split into. A `split` has a bit for each axis
/// along which the tile is halved, and a piece is numbered like the lowest part that it holds.
class Pieces {
public:
    Pieces(const Tessellation& map, const Index& tile, std::span<const Needs> needs, int max_level)
        : map_(map),
          needs_(needs[map.number_of(tile)]),
          level_(map.level_at(tile)),
          highest_(std::max(level_, max_level)) {}

    [[nodiscard]] int level_of(int piece, int split) const { return std::min(wanted_level(piece, split), highest_); }

    /// The points of all the pieces' closed grids, and `overhead` more for each piece.
    [[nodiscard]] Price price_of(int split, int overhead) const {
        Price price;
        for (int piece = 0; piece < parts_in(map_.dimension()); ++piece) {
            if ((piece & split) != piece) continue;
            price.points += Extent{{}, map_.cell_counts()}.refined(level_of(piece, split)).point_count() + overhead;
        }
        for (int part = 0; part < parts_in(map_.dimension()); ++part) {
            for (int axis = 0; axis < map_.dimension(); ++axis)
                price.unmet_needs += need_after(split, part, axis) > highest_ ? 1 : 0;
        }
        return price;
    }

private:
    [[nodiscard]] int need_after(int split, int part, int axis) const {
        return needs_[part][axis] - (has_axis(split, axis) ? 1 : 0);
    }

    [[nodiscard]] int wanted_level(int piece, int split) const {
        int level = split == 0 ? level_ : 0;  // Or a tile could rise and fall for ever.
        for (int part = 0; part < parts_in(map_.dimension()); ++part) {
            if ((part & split) != piece) continue;
            for (int axis = 0; axis < map_.dimension(); ++axis) level = std::max(level, need_after(split, part, axis));
        }
        return level;
    }

    const Tessellation& map_;
    const Needs& needs_;
    int level_;
    int highest_;
};

/// The intervals that may be halved. Their halves can still be raised to the highest level, and compared with a grid
/// four times finer, before their cells are lost in rounding.
Intervals wide_intervals(const Tessellation& map, double most_unevenness) {
    constexpr double narrowest_cell = 64 * std::numeric_limits<double>::epsilon();  // As in `check_resolvable`.
    constexpr int further_division = 4 << Tessellation::max_level;
    Intervals wide;
    for (int axis = 0; axis < map.dimension(); ++axis) {
        const std::vector<double>& lines = map.lines(axis);
        std::vector<double> widths;
        for (std::size_t i = 1; i < lines.size(); ++i) widths.push_back(lines[i] - lines[i - 1]);
        const auto cells = static_cast<double>(further_division * map.cell_counts()[axis]);
        const double narrowest =
            std::max(cells * narrowest_cell * map.farthest()[axis], std::ranges::max(widths) / most_unevenness);
        for (const double width : widths) wide[axis].push_back(width / 2 > narrowest);
    }
    return wide;
}

Intervals intervals_to_halve(const Tessellation& map, std::span<const Needs> needs, bool has_spike,
                             const Means& means) {
    // Each change of spacing adds to a smooth error, so there a new tile must save about this many points.
    constexpr int smooth_overhead = 100;
    std::vector<Prices> prices(needs.size());
    for (const Index& tile : map.places()) {
        const Pieces pieces(map, tile, needs, means.max_level);
        for (int split = 0; split < parts_in(map.dimension()); ++split)
            prices[map.number_of(tile)][split] = pieces.price_of(split, has_spike ? 0 : smooth_overhead);
    }
    return cheapest_lines(map, prices, wide_intervals(map, means.most_unevenness));
}

/// Raises neighbours to within one level. The error of an interface shows on its finer side, but only raising the
/// coarser side lessens it.
Tessellation in_gentle_steps(const Tessellation& map, int max_level) {
    std::vector<int> levels = map.levels();
    std::vector<Index> pending = map.places();
    while (!pending.empty()) {
        const Index tile = pending.back();
        pending.pop_back();
        const int least = std::min(levels[map.number_of(tile)] - 1, max_level);
        for (const Side side : sides_in(map.dimension())) {
            const Index neighbour = tile + normal_of(side);
            if (!map.has_tile_at(neighbour) || levels[map.number_of(neighbour)] >= least) continue;
            levels[map.number_of(neighbour)] = least;
            pending.push_back(neighbour);
        }
    }
    return map.with_levels(std::move(levels));
}

}  // namespace

Tessellation next_map(const Tessellation& map, std::span<const Needs> needs, bool has_spike, const Means& means) {
    const Intervals halved = intervals_to_halve(map, needs, has_spike, means);
    Retiling retiling(map);
    for (int axis = 0; axis < map.dimension(); ++axis) {
        retiling.cut(axis, [&](std::size_t interval, double low, double high) {
            return halved[axis][interval] ? divided({low, high}, 2, axis) : std::vector{low, high};
        });
    }
    const Tessellation next = retiling.finish(map.cell_counts(), [&](const Index& tile, const Index& piece) {
        const auto number = static_cast<int>(Extent{{}, {1, 1, 1}}.index_of(piece));
        return Pieces(map, tile, needs, means.max_level).level_of(number, split_of(tile, halved));
    });
    return in_gentle_steps(next, means.max_level);
}

}  // namespace lumr
