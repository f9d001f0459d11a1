#include <lumr/tiles/shaping.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/bounds.hpp>
#include <lumr/tiles/features/patch.hpp>

namespace lumr {
namespace {

/// The tile with as many cells as are worth looking at: twice its own, within limits.
UniformGrid for_search(UniformGrid tile) {
    for (int axis = 0; axis < tile.dimension; ++axis)
        tile.cells[axis] = std::clamp<std::int64_t>(2 * tile.cells[axis], 8, 64);
    return tile;
}

bool has_truth(const std::vector<double>& values, bool truth) {
    return std::ranges::any_of(values, [&](double value) { return (value != 0) == truth; });
}

bool holds_at_centre(const Coefficient& where, const UniformGrid& tile) {
    return where.at(UniformGrid{tile.dimension, tile.low, tile.high, {1, 1, 1}}.point({}, 0.5), tile.dimension) != 0;
}

/// By bounds, for what falls between the samples: whether a condition has this truth somewhere inside a tile. None if
/// they leave it open, as they do for a curve without thickness.
std::optional<bool> bounds_find(const Coefficient& where, const Tessellation& domain, const UniformGrid& tile,
                                bool truth) {
    constexpr std::size_t most_boxes = 4096;
    if (!features::has_bounds(where)) return false;
    const features::Patch patch(domain, UniformGrid{tile.dimension, tile.low, tile.high, {1, 1, 1}});
    std::vector boxes{patch.cell({})};
    for (std::size_t next = 0; next < boxes.size(); ++next) {
        if (boxes.size() > most_boxes) return std::nullopt;
        const features::Box box = boxes[next];
        const features::Bounds bounds = features::truth(bounds_of(where, box), box);
        if (bounds.value.is_point() && bounds.value.is_zero() != truth) return true;
        if (bounds.jumps.axes == 0) continue;
        const auto share = [&](int axis) {
            return has_axis(bounds.jumps.axes, axis) ? box.along[axis].width() / boxes[0].along[axis].width() : 0;
        };
        const int axis = axis_of_largest(share);
        const features::Interval span = box.along[axis];
        const double cut = bounds.jumps.plane[axis].value_or(span.middle());
        if (span.width() > 8 * box.slack[axis])
            boxes.insert(boxes.end(), {box.with(axis, {span.low, cut}), box.with(axis, {cut, span.high})});
    }
    return false;
}

bool touches(const Coefficient& where, const Tessellation& domain, const UniformGrid& tile) {
    bool found = false;
    for_each_band_of_points(for_search(tile), [&](const Points& band, std::size_t /*first*/) {
        found = found || has_truth(sample(where, band), true);
    });
    return found || bounds_find(where, domain, tile, true).value_or(true);
}

bool cuts_through(const Coefficient& where, const Tessellation& domain, const UniformGrid& tile) {
    const bool at_centre = holds_at_centre(where, tile);
    bool found = false;
    for_each_band_of_centres(for_search(tile),
                             [&](const Points& band) { found = found || has_truth(sample(where, band), !at_centre); });
    return found || bounds_find(where, domain, tile, !at_centre).value_or(true);
}

}  // namespace

Tessellation with_hole(const Tessellation& domain, const Coefficient& where) {
    auto levels = domain.levels();
    for (const Index& place : domain.places()) {
        if (holds_at_centre(where, domain.grid_at(place))) levels[domain.number_of(place)] = Tessellation::absent;
    }
    if (std::ranges::max(levels) == Tessellation::absent)
        throw InputError("the hole has the centre of every tile, so none is left; use more tiles, or a smaller hole");
    return domain.with_levels(std::move(levels));
}

std::optional<Index> tile_cut_by(const Tessellation& domain, const Coefficient& where) {
    for (const Index& place : domain.places()) {
        if (cuts_through(where, domain, domain.grid_at(place))) return place;
    }
    return std::nullopt;
}

Tessellation refined(const Tessellation& domain, const Coefficient& where, int level) {
    if (level < 0 || level > Tessellation::max_level)
        throw InputError(fmt::format("a level must be from 0 to {}, not {}", Tessellation::max_level, level));
    auto levels = domain.levels();
    for (const Index& place : domain.places()) {
        if (domain.level_at(place) < level && touches(where, domain, domain.grid_at(place)))
            levels[domain.number_of(place)] = level;
    }
    return domain.with_levels(std::move(levels));
}

}  // namespace lumr
