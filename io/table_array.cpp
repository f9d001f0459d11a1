#include <lumr/io/table_array.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/axis_names.hpp>
#include <lumr/io/coordinate_columns.hpp>
#include <lumr/io/words.hpp>

namespace lumr {
namespace {

/// Fewer numbers than this count up by chance too often to be doubted.
constexpr std::size_t shortest_telling_count = 3;

std::vector<double> first_column_of(const NumberTable& table) {
    std::vector<double> column(table.rows);
    for (std::size_t row = 0; row < table.rows; ++row) column[row] = table.values[row * table.columns];
    return column;
}

void drop_first_column(NumberTable& table) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < table.values.size(); ++i) {
        if (i % table.columns != 0) table.values[kept++] = table.values[i];
    }
    table.values.resize(kept);
    --table.columns;
    if (!table.header.empty()) table.header.erase(table.header.begin());
}

bool counts_up_from(double first, std::span<const double> numbers) {
    return std::ranges::all_of(numbers, [&](double number) { return number == first++; });
}

bool first_column_counts(const NumberTable& table) {
    const std::vector<double> column = first_column_of(table);
    return table.columns > 1 && (counts_up_from(0, column) || counts_up_from(1, column));
}

/// Whether the header gives the first column an index's name, or names all but the first.
bool header_sets_first_column_apart(const NumberTable& table) {
    if (table.header.size() < 2) return false;
    return names_an_index(table.header[0]) || (table.header[0].empty() && std::ranges::count(table.header, "") == 1);
}

/// Sorting and filtering leave an index out of order, but whole and without repeats.
bool has_named_index(const NumberTable& table) {
    if (!header_sets_first_column_apart(table)) return false;
    std::vector<double> labels = first_column_of(table);
    if (!std::ranges::all_of(labels, [](double label) { return label == std::floor(label); })) return false;
    std::ranges::sort(labels);
    return std::ranges::adjacent_find(labels) == labels.end();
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
    StoredArray array{.axes = {axis_around(across, std::nullopt), axis_around(first_column_of(table), down)},
                      .read_as = {"table with coordinates along its edges"}};
    drop_first_column(table);
    array.values = std::move(table.values);
    return array;
}

/// What else a table that is taken as a picture could be.
std::vector<std::string> doubts_about(const NumberTable& table) {
    const auto doubt = [&](std::string_view what) {
        return fmt::format("{}; if all are values, add shape = [{}, {}]", what, table.columns, table.rows);
    };
    if (looks_like_coordinates(table)) {
        return {
            doubt("two columns look like coordinates, but are read as values; name the columns in a header, as in "
                  "x,y,value")};
    }
    std::vector<std::string> doubts;
    const bool is_telling =
        table.rows >= shortest_telling_count || (table.rows > 1 && table.columns > shortest_telling_count);
    if (header_sets_first_column_apart(table) || (is_telling && first_column_counts(table))) {
        const std::string remedy = first_column_counts(table)
                                       ? fmt::format("add shape = [{}, {}]", table.columns - 1, table.rows)
                                       : "delete it";
        doubts.push_back(
            doubt("its first column looks like an index, but is read as values; to leave it out, " + remedy));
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
        const bool has_coordinates =
            std::ranges::any_of(table.header, [](const auto& name) { return axis_named(name).has_value(); });
        const bool shape_leaves_it_out = !has_coordinates && shape_asks_for(table.values.size() - table.rows);
        if (has_named_index(table) || (shape_leaves_it_out && first_column_counts(table))) {
            drop_first_column(table);
            array.read_as.emplace_back("without its index column");
        }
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
        array.doubts = doubts_about(table);
    }
    array.values = std::move(table.values);
    return array;
}

}  // namespace lumr
