// What adaptive refinement is to reach, and what it may spend.
#pragma once

#include <cstdint>

#include <lumr/tiles/tessellation.hpp>

namespace lumr {

struct AdaptGoal {
    double error = 0;  ///< The largest error wanted at a grid point, in the units of u.
    /// No map with more unknowns is tried. The estimate solves a grid with twice the cells each way.
    std::int64_t max_unknowns = 2'000'000;
    /// No tile is raised above this. Below the default, nor are lines inserted for cells already as fine as that.
    int max_level = Tessellation::max_level;
    int max_steps = 40;        ///< How often the map may change.
    bool insert_lines = true;  ///< If not, the tile lines stay as given.
};

}  // namespace lumr
