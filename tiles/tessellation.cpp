#include <lumr/tiles/tessellation.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <span>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/level_map.hpp>
#include <lumr/tiles/domain/plane.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>

namespace lumr {
namespace {

/// With `lacking` along the axes that the domain does not have.
Index in_dimension(Index counts, std::size_t dimension, std::int64_t lacking) {
    if (dimension < 1 || dimension > max_axes)
        throw InputError(fmt::format("a domain has one, two or three axes, not {}", dimension));
    std::fill(counts.begin() + dimension, counts.end(), lacking);
    return counts;
}

Extent all_places(const Index& tiles) {
    return {{}, tiles - Index{1, 1, 1}};
}

void check_places(const Index& tiles, const Index& cells, int dimension) {
    double places = 1;
    double points = 1;
    for (int axis = 0; axis < dimension; ++axis) {
        places *= static_cast<double>(tiles[axis]);
        points *= static_cast<double>(cells[axis] + 1);
    }
    if (places <= Tessellation::max_places && std::ranges::max(tiles) <= Tessellation::max_places) return;
    throw ResourceError(
        fmt::format("{} tiles are more than the limit of {}; their solution alone would need {:.3g} GB of memory",
                    in_words(tiles, dimension), Tessellation::max_places, places * points * sizeof(double) / 1e9));
}

/// The levels of a map, spread over `tiles` places that divide the lines evenly.
Tessellation spread(Tessellation::Lines lines, const LevelMap& map, const Index& tiles, const Index& cells) {
    const int dimension = static_cast<int>(lines.size());
    check_places(tiles, cells, dimension);
    for (int axis = 0; axis < dimension; ++axis) lines[axis] = divided(lines[axis], tiles[axis], axis);
    std::vector<int> levels;
    levels.reserve(all_places(tiles).point_count());
    for_each_point(all_places(tiles), [&](Index place) {
        for (int axis = 0; axis < dimension; ++axis) place[axis] /= tiles[axis] / map.places[axis];
        levels.push_back(map.levels[all_places(map.places).index_of(place)]);
    });
    return {std::move(lines), std::move(levels), cells};
}

}  // namespace

Tessellation::Tessellation(std::vector<double> x_lines, std::vector<double> y_lines, std::vector<int> levels,
                           Counts cells)
    : Tessellation({std::move(x_lines), std::move(y_lines)}, std::move(levels), {cells.x, cells.y, 0}) {}

Tessellation::Tessellation(Lines lines, std::vector<int> levels, Counts3 cells)
    : lines_(std::move(lines)),
      levels_(std::move(levels)),
      tiles_{1, 1, 1},
      cells_(in_dimension(cells.along, lines_.size(), 0)) {
    for (int axis = 0; axis < dimension(); ++axis) {
        check_lines(lines_[axis], axis);
        tiles_[axis] = std::ssize(lines_[axis]) - 1;
    }
    check_places(tiles_, cells_, dimension());
    if (std::ssize(levels_) != all_places(tiles_).point_count())
        throw InputError(
            fmt::format("{} levels were given for {} tiles", levels_.size(), in_words(tiles_, dimension())));
    const auto [lowest, highest] = std::ranges::minmax(levels_);
    if (lowest < absent || highest > max_level) {
        throw InputError(
            fmt::format("a level must be from 0 to {}, not {}", max_level, lowest < absent ? lowest : highest));
    }
    if (highest == absent) throw InputError("the map has no tile; write a digit for at least one");
    finest_level_ = highest;
    const auto [fewest, most] = std::ranges::minmax(std::span(cells_).first(dimension()));
    if (fewest < 2)
        throw InputError(fmt::format("a tile needs at least 2 cells each way, not {}", in_words(cells_, dimension())));
    if (most > max_tile_cells >> highest) {
        throw InputError(fmt::format("{} cells at level {} are more than the limit of {} along a tile's side", most,
                                     highest, max_tile_cells));
    }
    for (int axis = 0; axis < dimension(); ++axis) check_resolvable(lines_[axis], cells_[axis] << highest, axis);
}

Tessellation Tessellation::uniform(const std::vector<double>& x, int tiles, int cells) {
    return from_maps({x}, {"0"}, cells).with_tiles(tiles);
}

Tessellation Tessellation::uniform(const std::vector<double>& x, const std::vector<double>& y, Counts tiles,
                                   Counts cells) {
    return from_map(x, y, "0", cells).with_tiles(tiles);
}

Tessellation Tessellation::uniform(const std::vector<double>& x, const std::vector<double>& y,
                                   const std::vector<double>& z, Counts3 tiles, Counts3 cells) {
    return from_maps({x, y, z}, {"0"}, cells).with_tiles(tiles);
}

Tessellation Tessellation::from_map(const std::vector<double>& x, const std::vector<double>& y, std::string_view map,
                                    Counts cells) {
    return from_maps({x, y}, {std::string(map)}, {cells.x, cells.y, 0});
}

Tessellation Tessellation::from_maps(const Lines& lines, const std::vector<std::string>& maps, Counts3 cells) {
    const LevelMap map = parse_maps(maps, absent);
    Index tiles = in_dimension(map.places, lines.size(), 1);
    if (tiles[2] != map.places[2]) throw InputError("the map has several pictures, but the domain has no z; give one");
    if (tiles[1] != map.places[1]) throw InputError("the map has several rows, but the domain has no y; give one");
    for (int axis = 0; axis < std::ssize(lines); ++axis) tiles[axis] = common_count(lines[axis], tiles[axis], axis);
    return spread(lines, map, tiles, cells.along);
}

Tessellation Tessellation::with_tiles(Counts3 tiles) const {
    return retiled(spread(lines_, {tiles_, levels_}, in_dimension(tiles.along, lines_.size(), 1), cells_));
}

Tessellation Tessellation::with_geometry(Geometry geometry) const {
    Tessellation result = *this;
    result.geometry_ = geometry;
    result.check_shape();
    return result;
}

Tessellation Tessellation::periodic_along(int axis) const {
    if (axis < 0 || axis >= dimension())
        throw InputError(fmt::format("a domain in {} has no axis {}", dimension_in_words(dimension()), axis));
    Tessellation result = *this;
    result.is_periodic_[axis] = true;
    result.check_shape();
    return result;
}

Tessellation Tessellation::retiled(Tessellation tiles) const {
    tiles.require_dimension(dimension());
    tiles.geometry_ = geometry_;
    tiles.is_periodic_ = is_periodic_;
    tiles.check_shape();
    return tiles;
}

void Tessellation::check_shape() const {
    if (geometry_ == Geometry::cartesian) return;
    if (geometry_ == Geometry::spherical && dimension() > 1)
        throw InputError("a spherical domain has the radius x alone; leave the other axes out");
    if (dimension() > 2) throw InputError("an axisymmetric domain has the radius x and at most y; leave z out");
    if (lines_[0].front() < 0)
        throw InputError(fmt::format("x is the radius, and cannot start at {}; start it at 0", lines_[0].front()));
    if (is_periodic_[0]) throw InputError("x is the radius, and cannot be periodic");
}

Index Tessellation::wrapped(Index place) const {
    for (int axis = 0; axis < max_axes; ++axis) {
        if (is_periodic_[axis]) place[axis] = (place[axis] + tiles_[axis]) % tiles_[axis];
    }
    return place;
}

bool Tessellation::is_on_boundary(const Index& place, Side side) const {
    return !has_tile_at(wrapped(place + normal_of(side))) &&
           !(side == Side::minus_x && place[0] == 0 && reaches_axis());
}

Tessellation Tessellation::capped(int level) const {
    if (level < 0) throw InputError(fmt::format("the highest level cannot be negative, but is {}", level));
    auto levels = levels_;
    for (int& each : levels) each = std::min(each, level);
    return with_levels(std::move(levels));
}

Position Tessellation::farthest() const {
    Position reach{};
    for (int axis = 0; axis < dimension(); ++axis) reach[axis] = reach_of(lines_[axis].front(), lines_[axis].back());
    return reach;
}

UniformGrid Tessellation::grid_at(const Index& place) const {
    const int level = level_at(place);
    if (level == absent) {
        throw InputError(fmt::format("there is no tile in column {}, row {}{}", place[0], place[1],
                                     dimension() == 3 ? fmt::format(", layer {}", place[2]) : ""));
    }
    UniformGrid grid{dimension()};
    for (int axis = 0; axis < dimension(); ++axis) {
        grid.low[axis] = lines_[axis][place[axis]];
        grid.high[axis] = lines_[axis][place[axis] + 1];
        grid.cells[axis] = cells_[axis] << level;
    }
    return grid;
}

std::vector<Index> Tessellation::places() const {
    std::vector<Index> result;
    for_each_point(all_places(tiles_), [&](const Index& place) {
        if (has_tile_at(place)) result.push_back(place);
    });
    return result;
}

std::optional<Index> Tessellation::place_at(const Position& point) const {
    Extent candidates;
    for (int axis = 0; axis < dimension(); ++axis) {
        if (!std::isfinite(point[axis])) return std::nullopt;
        std::tie(candidates.low[axis], candidates.high[axis]) = intervals_at(lines_[axis], point[axis]);
    }
    std::optional<Index> best;  // Of equals, the last.
    for_each_point(candidates, [&](const Index& place) {
        if (level_at(place) >= (best ? level_at(*best) : 0)) best = place;
    });
    return best;
}

std::vector<std::string> Tessellation::maps() const {
    return draw_maps({tiles_, levels_}, absent);
}

void Tessellation::refuse_dimension(int wanted) const {
    throw InputError(fmt::format("this call is for a domain in {}, and this one is in {}", dimension_in_words(wanted),
                                 dimension_in_words(dimension())));
}

Tessellation Tessellation::with_tiles(Counts tiles) const {
    require_dimension(2);
    return with_tiles({tiles.x, tiles.y, 1});
}

Tessellation Tessellation::with_cells(Counts cells) const {
    require_dimension(2);
    return with_cells({cells.x, cells.y, 0});
}

const std::vector<double>& Tessellation::y_lines() const {
    if (dimension() < 2) refuse_dimension(2);
    return lines_[1];
}

Counts Tessellation::cells() const {
    require_dimension(2);
    return {static_cast<int>(cells_[0]), static_cast<int>(cells_[1])};
}

TileGrid Tessellation::grid(TileId id) const {
    const auto [axes, low, high, cells] = grid_at(in_plane(id));
    return {{low[0], low[1]}, {high[0], high[1]}, {static_cast<int>(cells[0]), static_cast<int>(cells[1])}};
}

std::vector<TileId> Tessellation::tiles() const {
    require_dimension(2);
    return ids_of(places());
}

std::optional<TileId> Tessellation::locate(Point point) const {
    require_dimension(2);
    const auto place = place_at(position_of(point));
    return place ? std::optional(id_of(*place)) : std::nullopt;
}

std::string Tessellation::map() const {
    require_dimension(2);
    return maps().front();
}

}  // namespace lumr
