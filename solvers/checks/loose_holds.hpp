// Where levels differ, the finer tile's points between the coarser one's are interpolated, so no region can hold them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

/// One for each of these regions that has such a point at which u is far from its value. `range` is that of u. Every
/// rank calls it.
std::vector<std::string> loose_hold_warnings(std::span<const Region> held, const GridFunction& u, double range);

}  // namespace lumr
