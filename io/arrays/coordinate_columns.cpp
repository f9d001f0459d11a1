#include <lumr/io/arrays/coordinate_columns.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// A grid may have this many cells for each row. Scattered points would span far more.
constexpr std::size_t most_cells_a_row = 8;

/// The distinct coordinates in a column, and which of them each row has.
struct GridLines {
    std::vector<double> centres;
    std::vector<std::size_t> of_row;
};

/// None if a coordinate is missing.
std::optional<GridLines> grid_lines_in(const NumberTable& table, std::size_t column) {
    const std::vector<double> coordinates = table.column(column);
    if (std::ranges::any_of(coordinates, [](double each) { return std::isnan(each); })) return std::nullopt;

    // One line may have been computed in several ways, as 0.3 and 0.1 + 0.2.
    constexpr double rounding = 1e-12;
    GridLines lines{.centres = coordinates, .of_row = {}};
    std::vector<double>& centres = lines.centres;
    std::ranges::sort(centres);
    const double slack = rounding * std::max(std::abs(centres.front()), std::abs(centres.back()));
    centres.erase(std::unique(centres.begin(), centres.end(), [&](double a, double b) { return b - a <= slack; }),
                  centres.end());
    for (const double each : coordinates)
        lines.of_row.push_back(std::ranges::upper_bound(centres, each) - centres.begin() - 1);
    return lines;
}

[[noreturn]] void refuse_columns(const NumberTable& table, const FieldSource& source, std::string_view cause) {
    throw InputError(fmt::format("{}: {}; or, if its columns are no coordinates but cells of the field, add {}",
                                 source.file.string(), cause,
                                 shape_of_picture(table.columns, table.rows, source.axes.size())));
}

/// Of the columns that are `left`: the one that the key names, the only one, or the one named after the field.
std::size_t value_column(const NumberTable& table, const std::vector<std::size_t>& left, const FieldSource& source) {
    if (!source.column && left.size() == 1) return left.front();
    const std::string& wanted = source.column ? *source.column : source.name;
    std::vector<std::string> names;
    for (const std::size_t column : left) names.push_back(printable(table.header[column]));
    for (const bool any_case : {false, true}) {
        const auto matches = [&](const std::string& name) {
            return any_case ? lower_case(name) == lower_case(wanted) : name == wanted;
        };
        if (std::ranges::count_if(names, matches) == 1)
            return left[std::ranges::find_if(names, matches) - names.begin()];
    }
    refuse_columns(table, source,
                   fmt::format("its values could be in any of the columns '{}'; choose one with column = \"{}\"",
                               fmt::join(names, "', '"), names.front()));
}

/// The column of each axis that the header names, and the column of the values.
struct ColumnJobs {
    std::map<std::size_t, std::size_t> of_axis;
    std::size_t values = 0;
};

std::optional<ColumnJobs> jobs_of_columns(const NumberTable& table, const FieldSource& source) {
    ColumnJobs jobs;
    std::vector<std::size_t> left;
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        const auto axis = axis_named(table.header[column]);
        if (!axis || table.header[column] == source.column) {
            left.push_back(column);
        } else if (const auto [other, is_new] = jobs.of_axis.emplace(*axis, column); !is_new) {
            refuse_columns(
                table, source,
                fmt::format("both '{}' and '{}' could be {}; rename one", printable(table.header[other->second]),
                            printable(table.header[column]), axis_letters[*axis]));
        }
    }
    // In a table of x, y and z alone, z is a height. So is y beside x, in one dimension.
    const std::size_t height = axis_letters.find(source.axes.size() == 1 && jobs.of_axis.size() == 2 ? 'y' : 'z');
    if (left.empty() && jobs.of_axis.contains(height)) left.push_back(jobs.of_axis.extract(height).mapped());
    if (left.empty() || jobs.of_axis.empty()) return std::nullopt;
    jobs.values = value_column(table, left, source);
    return jobs;
}

/// Whether the columns whose bits are set in `chosen` give each point of their grid in exactly one row.
bool fill_a_grid(const std::vector<GridLines>& columns, unsigned chosen, std::size_t rows) {
    std::vector<std::size_t> cell_of_row(rows);
    std::size_t cells = 1;
    for (std::size_t column = 0; column < columns.size() && cells <= rows; ++column) {
        if ((chosen >> column & 1U) == 0) continue;
        for (std::size_t row = 0; row < rows; ++row) cell_of_row[row] += cells * columns[column].of_row[row];
        cells *= columns[column].centres.size();
    }
    if (cells != rows) return false;
    std::ranges::sort(cell_of_row);
    return std::ranges::adjacent_find(cell_of_row) == cell_of_row.end();
}

}  // namespace

std::optional<StoredArray> array_from_coordinates(const NumberTable& table, const FieldSource& source) {
    const auto jobs = jobs_of_columns(table, source);
    if (!jobs) return std::nullopt;
    StoredArray array{
        .read_as = {fmt::format("column '{}' at its coordinates", printable(table.header[jobs->values]))}};
    std::vector<std::size_t> cell_of_row(table.rows);
    std::size_t cells = 1;
    for (const auto& [axis, column] : jobs->of_axis) {
        const auto lines = grid_lines_in(table, column);
        if (!lines) refuse_columns(table, source, fmt::format("a row lacks its {}; remove it", axis_letters[axis]));
        for (std::size_t row = 0; row < table.rows; ++row) cell_of_row[row] += cells * lines->of_row[row];
        cells *= lines->centres.size();
        if (cells > std::min(most_cells_a_row * table.rows, most_field_values)) {
            refuse_columns(table, source,
                           fmt::format("its {} points are scattered; interpolate them onto a grid", table.rows));
        }
        array.axes.push_back(axis_around(lines->centres, axis));
    }

    array.values.assign(cells, std::numeric_limits<double>::quiet_NaN());
    std::vector<std::size_t> given_by(cells);  // A row's number from 1, or 0.
    for (std::size_t row = 0; row < table.rows; ++row) {
        const std::size_t cell = cell_of_row[row];
        if (given_by[cell] != 0) {
            refuse_columns(
                table, source,
                fmt::format("rows {} and {} of its numbers are at the same point; keep one{}", given_by[cell], row + 1,
                            axis_named(table.header[jobs->values]) ? ", or add a column of values" : ""));
        }
        given_by[cell] = row + 1;
        array.values[cell] = table.values[row * table.columns + jobs->values];
    }
    return array;
}

std::size_t columns_like_coordinates(const NumberTable& table) {
    constexpr std::size_t fewest_columns = 3;  // x, y and the value.
    constexpr std::size_t most_columns = 5;    // With z and an index. A wider table is a picture.
    if (table.columns < fewest_columns || table.columns > most_columns) return 0;
    std::vector<GridLines> candidates;
    for (std::size_t column = 0; column < table.columns; ++column) {
        auto lines = grid_lines_in(table, column);
        if (lines && lines->centres.size() >= 2) candidates.push_back(std::move(*lines));
    }
    for (const std::size_t count : {2, 3}) {
        for (unsigned chosen = 0; count < table.columns && chosen < 1U << candidates.size(); ++chosen) {
            if (std::cmp_equal(std::popcount(chosen), count) && fill_a_grid(candidates, chosen, table.rows))
                return count;
        }
    }
    return 0;
}

}  // namespace lumr
