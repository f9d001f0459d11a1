// The conductivity that a boundary condition or a flux meets, taken inside the domain: k may jump, or be singular,
// on the boundary itself.
#pragma once

#include <lumr/tiles/domain/sides.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

/// The component of k that conducts across a side.
inline const Coefficient& across(Side side, const Conductivity& k) {
    return is_vertical(side) ? k.x : k.y;
}

/// At the centre of the cell behind segment `s` of a side, as finite volumes have it.
double conductivity_behind(const Conductivity& k, const TileGrid& grid, Side side, int s);

/// The limit from within that cell at a point of the segment, as finite differences have it.
double conductivity_at(const Conductivity& k, const TileGrid& grid, Side side, int s, Point point);

}  // namespace lumr
