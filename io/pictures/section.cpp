#include <lumr/io/pictures/section.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>

namespace lumr {
namespace {

/// The middle of the axis, unless holes move it; then a round number.
double centre_of_mass(const Tessellation& domain, int axis) {
    double volume = 0;
    double moment = 0;
    for (const Index& place : domain.places()) {
        const UniformGrid grid = domain.grid_at(place);
        const double of_tile = grid.cell_volume() * nodes_of(grid).cell_count();
        volume += of_tile;
        moment += of_tile * std::midpoint(grid.low[axis], grid.high[axis]);
    }
    const double length = domain.lines(axis).back() - domain.lines(axis).front();
    const double middle = std::midpoint(domain.lines(axis).front(), domain.lines(axis).back());
    const double unit = std::pow(10.0, std::floor(std::log10(length)) - 1);
    return std::abs(moment / volume - middle) < unit ? middle : std::round(moment / volume / unit) * unit;
}

}  // namespace

std::string axis_label(const Tessellation& domain, int axis) {
    const bool is_radius = axis == 0 && domain.geometry() != Geometry::cartesian;
    return fmt::format("{}{}", is_radius ? "radius " : "", axis_letters[axis]);
}

Section::Section(const Tessellation& domain) : tiles_(domain) {}

Section::Section(const Tessellation& domain, int axis, double at)
    : across_(axis),
      at_(at),
      axes_{axis == 0 ? 1 : 0, axis == 2 ? 1 : 2},
      layers_(intervals_at(domain.lines(axis), at)),
      tiles_(tiles_in_plane(domain)) {}

Section Section::through_middle(const Tessellation& domain, int axis) {
    const std::vector<double>& lines = domain.lines(axis);
    const double middle = centre_of_mass(domain, axis);
    const auto distance = [&](const Index& place) {
        return std::max({lines[place[axis]] - middle, middle - lines[place[axis] + 1], 0.0});
    };
    const Index nearest = std::ranges::min(domain.places(), {}, distance);
    return {domain, axis,
            distance(nearest) == 0 ? middle : std::midpoint(lines[nearest[axis]], lines[nearest[axis] + 1])};
}

Index Section::place_behind(const Tessellation& domain, TileId id) const {
    const Index place = step_along(axes_[0], id.column) + step_along(axes_[1], id.row);
    if (across_ == no_axis) return place;
    const Index first = place + step_along(across_, layers_.first);
    const Index last = place + step_along(across_, layers_.second);
    return domain.level_at(first) > domain.level_at(last) ? first : last;
}

Tessellation Section::tiles_in_plane(const Tessellation& domain) const {
    std::vector<int> levels;
    for (int row = 0; row < domain.tile_counts()[axes_[1]]; ++row) {
        for (int column = 0; column < domain.tile_counts()[axes_[0]]; ++column)
            levels.push_back(domain.level_at(place_behind(domain, {column, row})));
    }
    if (std::ranges::max(levels) == Tessellation::absent)
        throw InputError(fmt::format("the slice at {} meets no tile; move it into the domain", caption()));
    return {{domain.lines(axes_[0]), domain.lines(axes_[1])},
            std::move(levels),
            Index{domain.cell_counts()[axes_[0]], domain.cell_counts()[axes_[1]], 0}};
}

std::string Section::axis_name(int own_axis) const {
    return axis_label(tiles_, axes_[own_axis]);
}

std::string Section::caption() const {
    return across_ == no_axis ? "" : fmt::format("{} = {:.9g}", axis_letters[across_], at_);
}

double Section::value(const GridFunction& u, TileId id, Point fractions) const {
    const Index place = place_behind(u.tessellation(), id);
    const UniformGrid grid = u.tessellation().grid_at(place);
    Position within{};
    within[axes_[0]] = fractions.x;
    within[axes_[1]] = fractions.y;
    if (across_ != no_axis) within[across_] = (at_ - grid.low[across_]) / (grid.high[across_] - grid.low[across_]);
    Index cell{};
    for (int axis = 0; axis < grid.dimension; ++axis) {
        within[axis] = std::clamp(within[axis], 0.0, 1.0) * static_cast<double>(grid.cells[axis]);
        cell[axis] = std::min(static_cast<std::int64_t>(within[axis]), grid.cells[axis] - 1);
    }
    const std::span<const double> values = u.values_at(place);
    std::array<double, 1 << max_axes> corners{};
    for (int corner = 0; corner < 1 << grid.dimension; ++corner)
        corners[corner] = values[grid.index_of(cell + corner_step(corner))];
    for (int axis = grid.dimension - 1; axis >= 0; --axis) {
        for (int corner = 0; corner < 1 << axis; ++corner)
            corners[corner] = std::lerp(corners[corner], corners[corner + (1 << axis)],
                                        within[axis] - static_cast<double>(cell[axis]));
    }
    return corners[0];
}

}  // namespace lumr
