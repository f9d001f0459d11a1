#include <lumr/io/arrays/axis_names.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include <lumr/io/files/words.hpp>

namespace lumr {

std::optional<std::size_t> axis_named(std::string_view name) {
    constexpr auto stems = std::to_array<std::pair<std::string_view, std::size_t>>({{"x", 0},
                                                                                    {"nx", 0},
                                                                                    {"lon", 0},
                                                                                    {"longitude", 0},
                                                                                    {"easting", 0},
                                                                                    {"y", 1},
                                                                                    {"ny", 1},
                                                                                    {"lat", 1},
                                                                                    {"latitude", 1},
                                                                                    {"northing", 1},
                                                                                    {"z", 2},
                                                                                    {"nz", 2}});
    // Not just any ending, as x_velocity is no coordinate.
    constexpr auto endings = std::to_array<std::string_view>(
        {"", "m", "km", "cm", "mm", "ft", "deg", "c", "coord", "coordinate", "center", "centre", "pos", "position"});
    const std::string word = lower_case(trimmed(name.substr(0, name.find_first_of("([/\\"))));
    for (const auto& [stem, axis] : stems) {
        if (!word.starts_with(stem)) continue;
        if (std::ranges::count(endings, trimmed(std::string_view(word).substr(stem.size()), " _-.")) > 0) return axis;
    }
    return std::nullopt;
}

bool names_an_index(std::string_view name) {
    // The last two are what pandas and R's readr call an unnamed index once they have read it back.
    constexpr auto names = std::to_array<std::string_view>(
        {"index", "idx", "id", "row", "rows", "rowid", "row.names", "no", "no.", "nr", "unnamed: 0", "...1"});
    return std::ranges::count(names, lower_case(name)) > 0;
}

}  // namespace lumr
