#include <lumr/io/arrays/table_array.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/arrays/coordinate_columns.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// Fewer numbers than this count up by chance too often to be doubted.
constexpr std::size_t shortest_telling_count = 3;

bool counts_up_from(double first, std::span<const double> numbers) {
    return std::ranges::all_of(numbers, [&](double number) { return number == first++; });
}

bool first_column_counts(const NumberTable& table) {
    const std::vector<double> column = table.column(0);
    return table.columns > 1 && (counts_up_from(0, column) || counts_up_from(1, column));
}

/// The column that has an index's name, or the first if the header names all but that.
std::optional<std::size_t> column_headed_as_index(const NumberTable& table) {
    const auto& header = table.header;
    if (header.size() < 2) return std::nullopt;
    if (header[0].empty() && std::ranges::count(header, "") == 1) return 0;
    const auto named = std::ranges::find_if(header, names_an_index);
    return named == header.end() ? std::nullopt : std::optional<std::size_t>(named - header.begin());
}

/// Sorting and filtering leave an index out of order, but whole and without repeats.
bool could_be_index(std::vector<double> labels) {
    if (!std::ranges::all_of(labels, [](double label) { return label == std::floor(label); })) return false;
    std::ranges::sort(labels);
    return std::ranges::adjacent_find(labels) == labels.end();
}

/// Says whether there was one. A frame that was saved, read and saved again has several.
bool drop_named_indices(NumberTable& table) {
    constexpr int most_indices = 4;
    int dropped = 0;
    for (; dropped < most_indices; ++dropped) {
        const auto index = column_headed_as_index(table);
        if (!index || !could_be_index(table.column(*index))) break;
        table.drop_column(*index);
    }
    return dropped > 0;
}

bool header_names_an_axis(const NumberTable& table) {
    return std::ranges::any_of(table.header, [](const auto& name) { return axis_named(name).has_value(); });
}

/// A picture with one coordinate along its header and the other, which the corner names, down its first column.
std::optional<StoredArray> array_from_pivot(NumberTable& table) {
    if (table.header.size() < 2) return std::nullopt;
    const auto down = axis_named(table.header[0]);
    std::vector<double> across;
    for (std::string label : std::span(table.header).subspan(1)) {
        std::ranges::replace(label, ',', '.');
        const auto centre = parse_datum(std::move(label));
        if (!down || !centre) return std::nullopt;
        across.push_back(*centre);
    }
    StoredArray array{.axes = {axis_around(across, std::nullopt), axis_around(table.column(0), down)},
                      .read_as = {"table with coordinates along its edges"}};
    table.drop_column(0);
    array.values = std::move(table.values);
    return array;
}

/// What else a table that is taken as a picture could be.
std::vector<std::string> doubts_about(const NumberTable& table, std::size_t dimension) {
    const auto shape = [&](std::size_t columns) { return shape_of_picture(columns, table.rows, dimension); };
    const auto doubt = [&](std::string_view what) {
        return fmt::format("{}; if all are values, add {}", what, shape(table.columns));
    };
    if (const std::size_t count = columns_like_coordinates(table); count > 0) {
        return {doubt(fmt::format(
            "{} columns look like coordinates, but are read as values; name the columns in a header, as in {},value",
            count == 2 ? "two" : "three", fmt::join(axis_letters.substr(0, count), ",")))};
    }
    std::vector<std::string> doubts;
    const bool is_telling =
        table.rows >= shortest_telling_count || (table.rows > 1 && table.columns > shortest_telling_count);
    if (is_telling && first_column_counts(table)) {
        doubts.push_back(
            doubt(fmt::format("its first column looks like an index, but is read as values; to leave it out, add {}",
                              shape(table.columns - 1))));
    } else if (const auto index = column_headed_as_index(table)) {
        doubts.push_back(doubt(fmt::format(
            "column {} is headed like an index, but is read as values; to leave it out, delete it", *index + 1)));
    }
    if (table.columns > 1 && header_names_an_axis(table)) {
        doubts.push_back(doubt("its header names only coordinates, which are read as values; add a column of values"));
    }
    if (table.header.empty() && table.rows > 1 && table.columns >= shortest_telling_count &&
        counts_up_from(0, std::span(table.values).first(table.columns))) {
        doubts.push_back(
            doubt("its first row looks like a header, but is read as values; pass over it with skip_lines"));
    }
    return doubts;
}

}  // namespace

StoredArray parse_table_array(std::string_view text, const FieldSource& source) {
    TableLayout layout = source.layout;
    layout.wrapped = !source.shape.empty();
    NumberTable table = parse_number_table(text, source.file.string(), layout);

    double wanted = 1;
    for (const std::size_t cells : source.shape) wanted *= static_cast<double>(cells);
    const auto shape_asks_for = [&](std::size_t count) {
        return layout.wrapped && wanted == static_cast<double>(count);
    };
    StoredArray array{.read_as = {layout.wrapped ? "list" : "table"}, .may_be_wrapped = true};
    if (table.columns > 0 && !shape_asks_for(table.values.size())) {
        if (auto pivot = array_from_pivot(table)) return std::move(*pivot);
        bool had_index = drop_named_indices(table);
        if (!header_names_an_axis(table) && shape_asks_for(table.values.size() - table.rows) &&
            first_column_counts(table)) {
            table.drop_column(0);
            had_index = true;
        }
        if (had_index) array.read_as.emplace_back("without its index column");
        if (auto points = array_from_coordinates(table, source)) return std::move(*points);
    }
    if (source.column) {
        throw InputError(
            fmt::format("{}: column chooses the values of a table with coordinates, but this is read without "
                        "any; give it a header such as x,y,value, or remove that key",
                        source.file.string()));
    }
    if (layout.wrapped) {
        array.axes = {{.cells = table.values.size()}};
    } else {
        array.axes = {{.cells = table.columns}, {.cells = table.rows}};
        array.doubts = doubts_about(table, source.axes.size());
    }
    array.values = std::move(table.values);
    return array;
}

}  // namespace lumr
