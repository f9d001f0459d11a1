// The uniform grids that adaptive refinement must beat: the given tiles at level 0, with more cells in much the same
// proportions.
#pragma once

#include <cstdint>
#include <optional>

#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// At least the number of unknowns: a tile's points but for the high sides that a neighbour has too.
std::int64_t most_unknowns(const Tessellation& map);

/// The finest within a budget; none if that has no more cells than `map`.
std::optional<Tessellation> finest_uniform(const Tessellation& map, std::int64_t max_unknowns);

/// The coarsest whose error, at second order, is that of `grid` over `gain`; none if that passes the budget.
std::optional<Tessellation> uniform_gaining(const Tessellation& grid, double gain, std::int64_t max_unknowns);

}  // namespace lumr
