#include <lumr/tiles/tessellation.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/level_map.hpp>

namespace lumr {
namespace {

void check_lines(const std::vector<double>& lines, char axis) {
    if (lines.size() < 2) {
        throw InputError(fmt::format("{0} needs at least its two ends, as in {0} = [0, 1]", axis));
    }
    for (std::size_t i = 1; i < lines.size(); ++i) {
        if (!std::isfinite(lines[i] - lines[i - 1]) || lines[i] <= lines[i - 1]) {
            throw InputError(fmt::format("the tile lines in {} must be finite and increase, but {} follows {}", axis,
                                         lines[i], lines[i - 1]));
        }
    }
}

/// Grid points must differ in many more digits than rounding takes.
void check_resolvable(const std::vector<double>& lines, std::int64_t cells, char axis) {
    for (std::size_t i = 1; i < lines.size(); ++i) {
        const double spacing = (lines[i] - lines[i - 1]) / static_cast<double>(cells);
        if (spacing < 64 * std::numeric_limits<double>::epsilon() * std::abs(lines[i])) {
            throw InputError(
                fmt::format("cells of width {:.3g} at {} = {} are lost in rounding; move the origin nearer", spacing,
                            axis, lines[i]));
        }
    }
}

/// The short decimal that `line` is but for the rounding of numbers as large as `scale`, or else `line`: two thirds
/// of 0.3 is 0.2, not 0.19999999999999998.
double as_meant(double line, double scale) {
    constexpr int digits = 12;
    constexpr int highest_exact_power = 22;  // Of 10, in a double.
    const double decimals = digits - std::ceil(std::log10(scale));
    if (decimals < 0 || decimals > highest_exact_power) return line;
    const double shift = std::pow(10.0, decimals);
    const double decimal = std::round(line * shift) / shift + 0.0;  // The sum turns -0 into 0.
    return std::abs(decimal - line) <= 4 * std::numeric_limits<double>::epsilon() * scale ? decimal : line;
}

double reach_of(double low, double high) {
    return std::max(-low, high);
}

/// Cuts every interval into equal parts, so that there are `count` in all.
std::vector<double> divided(const std::vector<double>& lines, int count, char axis) {
    check_lines(lines, axis);
    const int intervals = static_cast<int>(lines.size()) - 1;
    if (count < 1 || count % intervals != 0) {
        throw InputError(
            fmt::format("{} tiles along {} do not fit the {} that the map or the tile lines give; use a multiple of {}",
                        count, axis, intervals, intervals));
    }
    const int parts = count / intervals;
    std::vector<double> result;
    for (int i = 0; i < intervals; ++i) {
        result.push_back(lines[i]);
        for (int part = 1; part < parts; ++part) {
            const double line = lines[i] + (lines[i + 1] - lines[i]) * part / parts;
            result.push_back(as_meant(line, reach_of(lines[i], lines[i + 1])));
        }
    }
    result.push_back(lines.back());
    return result;
}

/// The levels of a grid of `from` places, spread over a finer grid of `to` places.
std::vector<int> spread(const std::vector<int>& levels, Counts from, Counts to) {
    std::vector<int> result;
    result.reserve(static_cast<std::size_t>(to.x) * to.y);
    for (int row = 0; row < to.y; ++row) {
        const int* source = &levels[static_cast<std::size_t>(row / (to.y / from.y)) * from.x];
        for (int column = 0; column < to.x; ++column) result.push_back(source[column / (to.x / from.x)]);
    }
    return result;
}

void check_places(Counts tiles, Counts cells) {
    const double places = static_cast<double>(tiles.x) * tiles.y;
    if (std::max<double>({places, 1.0 * tiles.x, 1.0 * tiles.y}) > Tessellation::max_places) {
        throw ResourceError(fmt::format(
            "{} x {} tiles are more than the limit of {}; their solution alone would need {:.3g} GB of memory", tiles.x,
            tiles.y, Tessellation::max_places, places * (cells.x + 1.0) * (cells.y + 1.0) * sizeof(double) / 1e9));
    }
}

/// The number of tiles along an axis that both its lines and the map fit.
int common_count(const std::vector<double>& lines, int in_map, char axis) {
    check_lines(lines, axis);
    const int intervals = static_cast<int>(lines.size()) - 1;
    if (intervals % in_map != 0 && in_map % intervals != 0) {
        throw InputError(fmt::format("the map has {} tiles along {} and the tile lines give {}; make them agree",
                                     in_map, axis, intervals));
    }
    return std::max(intervals, in_map);
}

/// The first and last interval that hold `position` to within rounding; first > last if none does.
std::pair<int, int> intervals_at(const std::vector<double>& lines, double position) {
    const double slack = 8 * std::numeric_limits<double>::epsilon() * reach_of(lines.front(), lines.back());
    const auto first = std::lower_bound(lines.begin(), lines.end(), position - slack) - lines.begin() - 1;
    const auto last = std::upper_bound(lines.begin(), lines.end(), position + slack) - lines.begin() - 1;
    return {static_cast<int>(first), static_cast<int>(last)};
}

}  // namespace

Tessellation::Tessellation(std::vector<double> x_lines, std::vector<double> y_lines, std::vector<int> levels,
                           Counts cells)
    : x_lines_(std::move(x_lines)), y_lines_(std::move(y_lines)), levels_(std::move(levels)), cells_(cells) {
    check_lines(x_lines_, 'x');
    check_lines(y_lines_, 'y');
    check_places({columns(), rows()}, cells);
    if (levels_.size() != static_cast<std::size_t>(columns()) * rows()) {
        throw InputError(fmt::format("{} levels were given for {} x {} tiles", levels_.size(), columns(), rows()));
    }
    const auto [lowest, highest] = std::ranges::minmax(levels_);
    if (lowest < absent || highest > max_level) {
        throw InputError(
            fmt::format("a level must be from 0 to {}, not {}", max_level, lowest < absent ? lowest : highest));
    }
    if (highest == absent) throw InputError("the map has no tile; write a digit for at least one");
    finest_level_ = highest;
    if (cells.x < 2 || cells.y < 2) {
        throw InputError(fmt::format("a tile needs at least 2 cells each way, not {} x {}", cells.x, cells.y));
    }
    if (std::max(cells.x, cells.y) > max_tile_cells >> highest) {
        throw InputError(fmt::format("{} cells at level {} are more than the limit of {} along a tile's side",
                                     std::max(cells.x, cells.y), highest, max_tile_cells));
    }
    check_resolvable(x_lines_, cells.x << highest, 'x');
    check_resolvable(y_lines_, cells.y << highest, 'y');
}

Tessellation Tessellation::uniform(const std::vector<double>& x, const std::vector<double>& y, Counts tiles,
                                   Counts cells) {
    return from_map(x, y, "0", cells).with_tiles(tiles);
}

Tessellation Tessellation::from_map(const std::vector<double>& x, const std::vector<double>& y, std::string_view map,
                                    Counts cells) {
    const auto rows = parse_map(map, absent);
    std::vector<int> levels;
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) levels.insert(levels.end(), row->begin(), row->end());
    const Counts in_map(static_cast<int>(rows[0].size()), static_cast<int>(rows.size()));
    const Counts tiles(common_count(x, in_map.x, 'x'), common_count(y, in_map.y, 'y'));
    check_places(tiles, cells);
    return {divided(x, tiles.x, 'x'), divided(y, tiles.y, 'y'), spread(levels, in_map, tiles), cells};
}

Tessellation Tessellation::with_tiles(Counts tiles) const {
    check_places(tiles, cells_);
    auto x = divided(x_lines_, tiles.x, 'x');
    auto y = divided(y_lines_, tiles.y, 'y');
    return {std::move(x), std::move(y), spread(levels_, {columns(), rows()}, tiles), cells_};
}

Tessellation Tessellation::with_cells(Counts cells) const {
    return {x_lines_, y_lines_, levels_, cells};
}

Tessellation Tessellation::capped(int level) const {
    if (level < 0) throw InputError(fmt::format("the highest level cannot be negative, but is {}", level));
    auto levels = levels_;
    for (int& each : levels) each = std::min(each, level);
    return {x_lines_, y_lines_, std::move(levels), cells_};
}

Point Tessellation::reach() const {
    return {reach_of(x_lines_.front(), x_lines_.back()), reach_of(y_lines_.front(), y_lines_.back())};
}

TileGrid Tessellation::grid(TileId id) const {
    if (!has(id)) throw InputError(fmt::format("there is no tile in column {}, row {}", id.column, id.row));
    return {{x_lines_[id.column], y_lines_[id.row]},
            {x_lines_[id.column + 1], y_lines_[id.row + 1]},
            {cells_.x << level(id), cells_.y << level(id)}};
}

std::vector<TileId> Tessellation::tiles() const {
    std::vector<TileId> result;
    for (int row = 0; row < rows(); ++row) {
        for (int column = 0; column < columns(); ++column) {
            if (has({column, row})) result.push_back({column, row});
        }
    }
    return result;
}

std::optional<TileId> Tessellation::locate(Point point) const {
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) return std::nullopt;
    const auto [first_column, last_column] = intervals_at(x_lines_, point.x);
    const auto [first_row, last_row] = intervals_at(y_lines_, point.y);
    std::optional<TileId> best;
    for (int row = last_row; row >= first_row; --row) {
        for (int column = last_column; column >= first_column; --column) {
            if (level({column, row}) > (best ? level(*best) : absent)) best = TileId{column, row};
        }
    }
    return best;
}

std::string Tessellation::map() const {
    std::string text;
    for (int row = rows() - 1; row >= 0; --row) {
        for (int column = 0; column < columns(); ++column) {
            text += has({column, row}) ? static_cast<char>('0' + level({column, row})) : '.';
        }
        text += '\n';
    }
    return text;
}

}  // namespace lumr
