// The pictures of levels in which users draw a domain: one for each layer, with a digit for a level and a dot for no
// tile, and the top row first.
#pragma once

#include <string>
#include <vector>

#include <lumr/tiles/axes.hpp>

namespace lumr {

struct LevelMap {
    Index places = {};        ///< Along each axis.
    std::vector<int> levels;  ///< With x fastest, and ascending along every axis.
};

/// A dot becomes `absent`. Throws `InputError`.
LevelMap parse_maps(const std::vector<std::string>& maps, int absent);
std::vector<std::string> draw_maps(const LevelMap& map, int absent);

}  // namespace lumr
