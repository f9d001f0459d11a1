// `Sheet::json` is in report_json.cpp, the one file that compiles the JSON library.
#include <lumr/io/reports/sheet.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/reports/table.hpp>

namespace lumr {
namespace {

std::string spelled(const Sheet::Value& value, const std::string& format, const char* missing) {
    return std::visit(
        [&]<class T>(const T& held) -> std::string {
            if constexpr (std::is_same_v<T, std::nullptr_t>) {
                return missing;
            } else {
                return fmt::format(fmt::runtime(format), held);
            }
        },
        value);
}

std::string csv_field(const std::string& text) {
    if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
    std::string field = "\"";
    for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
}

/// A spreadsheet takes text that starts with one of these for a formula, quoted or not, unless an apostrophe leads.
std::string as_text(const std::string& text) {
    return text.find_first_of("=+-@\t\r") == 0 ? '\'' + text : text;
}

std::string csv_value(const Sheet::Cell& cell) {
    const auto* text = std::get_if<std::string>(&cell.value);
    return text != nullptr ? as_text(*text) : spelled(cell.value, "{}", "");
}

template <class Text>
std::string csv_line(const Sheet::Row& row, const Text& text_of) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) line.append(c > 0 ? "," : "").append(csv_field(text_of(row[c])));
    return line + '\n';
}

}  // namespace

void Sheet::add_row(Row row) {
    if (!rows_.empty() && !std::ranges::equal(row, rows_.front(), {}, &Cell::key, &Cell::key)) {
        throw InputError("every row of a sheet must have the keys of the first");
    }
    for (Cell& cell : row) {
        const double* number = std::get_if<double>(&cell.value);
        if (number != nullptr && !std::isfinite(*number)) cell.value = {};
    }
    rows_.push_back(std::move(row));
}

std::string Sheet::text() const {
    if (rows_.empty()) return {};
    std::vector<Table::Column> columns;
    std::vector<std::size_t> shown;
    for (std::size_t c = 0; c < rows_.front().size(); ++c) {
        const Cell& cell = rows_.front()[c];
        if (cell.heading.empty()) continue;
        const bool words = std::holds_alternative<std::string>(cell.value);
        columns.push_back({cell.heading, words ? Table::Align::left : Table::Align::right});
        shown.push_back(c);
    }
    Table table(std::move(columns));
    for (const Row& row : rows_) {
        std::vector<std::string> cells;
        for (const std::size_t c : shown) cells.push_back(spelled(row[c].value, row[c].format, "-"));
        table.add_row(std::move(cells));
    }
    return table.text();
}

std::string Sheet::csv() const {
    if (rows_.empty()) return {};
    std::string lines = csv_keys(rows_.front());
    for (const Row& row : rows_) lines += csv_line(row, csv_value);
    return lines;
}

std::string Sheet::csv_keys(const Row& row) {
    return csv_line(row, [](const Cell& cell) { return as_text(cell.key); });
}

void Sheet::save_csv(const std::filesystem::path& path) const {
    write_whole(path, csv());
}

}  // namespace lumr
