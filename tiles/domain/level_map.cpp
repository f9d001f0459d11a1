#include <lumr/tiles/domain/level_map.hpp>

#include <string>

#include <fmt/format.h>

#include <lumr/core/error.hpp>

namespace lumr {

std::vector<std::vector<int>> parse_map(std::string_view map, int absent) {
    std::vector<std::vector<int>> rows(1);
    for (const char c : map) {
        if (c == '\n' || c == '\r') {
            if (!rows.back().empty()) rows.emplace_back();
        } else if (c == '.' || (c >= '0' && c <= '9')) {
            rows.back().push_back(c == '.' ? absent : c - '0');
        } else if (c != ' ' && c != '\t') {
            const std::string shown = c > ' ' && c <= '~' ? fmt::format("'{}'", c) : "an unusual character";
            throw InputError(fmt::format("row {} of the map has {}; use a digit for a level and a dot for no tile",
                                         rows.size(), shown));
        }
    }
    if (rows.back().empty()) rows.pop_back();
    if (rows.empty()) throw InputError("the map is empty; write a digit for each tile");
    for (std::size_t row = 1; row < rows.size(); ++row) {
        if (rows[row].size() != rows[0].size()) {
            throw InputError(fmt::format("row {} of the map has {} places and row 1 has {}; fill the gaps with dots",
                                         row + 1, rows[row].size(), rows[0].size()));
        }
    }
    return rows;
}

}  // namespace lumr
