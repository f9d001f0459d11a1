#include <lumr/solvers/adaptivity/line_choice.hpp>

#include <tuple>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

bool is_cheaper(const Price& a, const Price& b) {
    return std::tie(a.unmet_needs, a.points) < std::tie(b.unmet_needs, b.points);
}

/// A choice of lines with its price, which it lowers by changing its mind about a few lines at a time.
class LineSearch {
public:
    LineSearch(const Tessellation& map, std::span<const Prices> prices, const Intervals& allowed, Intervals first)
        : map_(map), prices_(prices), allowed_(allowed), halved_(std::move(first)) {
        count(all_tiles(), 1);
        while (improve()) {
        }
    }

    [[nodiscard]] const Intervals& halved() const { return halved_; }
    [[nodiscard]] const Price& price() const { return total_; }

private:
    /// At a point, a line along one axis saves nothing without those along the others, so they are tried together too.
    bool improve() {
        const Price before = total_;
        for (int axis = 0; axis < map_.dimension(); ++axis) {
            for (std::int64_t i = 0; i < map_.tile_counts()[axis]; ++i) try_to_flip(step_along(axis, i), 1 << axis);
        }
        const int all_axes = parts_in(map_.dimension()) - 1;
        for_each_point(all_tiles(), [&](const Index& tile) {
            const Prices& prices = prices_[map_.number_of(tile)];
            if (is_cheaper(prices[all_axes], prices[0])) try_to_flip(tile, all_axes);
        });
        return is_cheaper(total_, before);
    }

    void try_to_flip(const Index& tile, int axes) {
        const Price before = total_;
        flip(tile, axes);
        if (!is_cheaper(total_, before)) flip(tile, axes);
    }

    void flip(const Index& tile, int axes) {
        for (int axis = 0; axis < map_.dimension(); ++axis) {
            if (!has_axis(axes, axis) || !allowed_[axis][tile[axis]]) continue;
            Extent crossed = all_tiles();
            crossed.low[axis] = crossed.high[axis] = tile[axis];
            count(crossed, -1);
            halved_[axis][tile[axis]].flip();
            count(crossed, 1);
        }
    }

    void count(const Extent& tiles, int sign) {
        for_each_point(tiles, [&](const Index& tile) {
            const Price& price = prices_[map_.number_of(tile)][split_of(tile, halved_)];
            total_.unmet_needs += sign * price.unmet_needs;
            total_.points += sign * price.points;
        });
    }

    [[nodiscard]] Extent all_tiles() const { return {{}, map_.tile_counts() - Index{1, 1, 1}}; }

    const Tessellation& map_;
    std::span<const Prices> prices_;
    const Intervals& allowed_;
    Intervals halved_;
    Price total_;
};

}  // namespace

int split_of(const Index& tile, const Intervals& halved) {
    int split = 0;
    for (int axis = 0; axis < max_axes; ++axis) {
        if (!halved[axis].empty() && halved[axis][tile[axis]]) split |= 1 << axis;
    }
    return split;
}

Intervals cheapest_lines(const Tessellation& map, std::span<const Prices> prices, const Intervals& allowed) {
    Intervals none;
    for (int axis = 0; axis < map.dimension(); ++axis) none[axis].resize(allowed[axis].size());
    // Along an oblique front, lines pay only if there are many; a search from none would not find that.
    const LineSearch from_none(map, prices, allowed, std::move(none));
    const LineSearch from_all(map, prices, allowed, allowed);
    return is_cheaper(from_all.price(), from_none.price()) ? from_all.halved() : from_none.halved();
}

}  // namespace lumr
