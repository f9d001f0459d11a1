#include <lumr/tiles/domain/level_map.hpp>

#include <string_view>

#include <fmt/format.h>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// The rows, top row first, all of one length.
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

}  // namespace

LevelMap parse_maps(const std::vector<std::string>& maps, int absent) {
    if (maps.empty()) throw InputError("the list of pictures is empty; give one for each layer, the lowest z first");
    LevelMap map;
    for (const std::string& picture : maps) {
        const std::int64_t number = ++map.places[2];
        std::vector<std::vector<int>> rows;
        try {
            rows = parse_map(picture, absent);
        } catch (const InputError& error) {
            if (maps.size() == 1) throw;
            throw InputError(fmt::format("in picture {}, {}", number, error.what()));
        }
        const Index places{std::ssize(rows[0]), std::ssize(rows), number};
        if (number > 1 && places != map.places) {
            throw InputError(
                fmt::format("picture {} has {} x {} places and picture 1 has {} x {}; fill the gaps with dots", number,
                            places[0], places[1], map.places[0], map.places[1]));
        }
        map.places = places;
        for (auto row = rows.rbegin(); row != rows.rend(); ++row)
            map.levels.insert(map.levels.end(), row->begin(), row->end());
    }
    return map;
}

std::vector<std::string> draw_maps(const LevelMap& map, int absent) {
    const auto [columns, rows, layers] = map.places;
    std::vector<std::string> pictures(layers);
    for (std::int64_t layer = 0; layer < layers; ++layer) {
        for (std::int64_t row = rows - 1; row >= 0; --row) {
            for (std::int64_t column = 0; column < columns; ++column) {
                const int level = map.levels[(layer * rows + row) * columns + column];
                pictures[layer] += level == absent ? '.' : static_cast<char>('0' + level);
            }
            pictures[layer] += '\n';
        }
    }
    return pictures;
}

}  // namespace lumr
