#include <lumr/io/reports/table.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

/// The characters of UTF-8 text: its bytes, less those that continue one.
std::size_t width_of(std::string_view text) {
    return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {}

void Table::add_row(std::vector<std::string> cells) {
    if (cells.size() > columns_.size()) {
        throw InputError(fmt::format("a row of {} cells does not fit {} columns", cells.size(), columns_.size()));
    }
    cells.resize(columns_.size());
    for (auto& cell : cells) cell = printable(cell);
    rows_.push_back(std::move(cells));
}

std::string Table::text() const {
    std::vector<std::string> headings;
    std::vector<std::string> rules;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
        headings.push_back(printable(columns_[c].heading));
        std::size_t width = width_of(headings[c]);
        for (const auto& row : rows_) width = std::max(width, width_of(row[c]));
        rules.emplace_back(width, '-');
    }
    const auto line = [&](const std::vector<std::string>& cells) {
        std::string result;
        for (std::size_t c = 0; c < cells.size(); ++c) {
            const std::string padding(rules[c].size() - width_of(cells[c]), ' ');
            result += (columns_[c].align == Align::left ? cells[c] + padding : padding + cells[c]) + "  ";
        }
        return result.erase(result.find_last_not_of(' ') + 1) + '\n';
    };

    std::string result;
    if (!std::ranges::all_of(headings, &std::string::empty)) result = line(headings) + line(rules);
    for (const auto& row : rows_) result += line(row);
    return result;
}

}  // namespace lumr
