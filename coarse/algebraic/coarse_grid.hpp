// The classical coarse space of Schwarz methods: Dryja and Widlund, SIAM J. Sci. Comput. 15 (1994).
#pragma once

#include <lumr/coarse/algebraic/coarse_space.hpp>
#include <lumr/interface/spread/split.hpp>

namespace lumr {

/// Linear elements on a regular triangulation of the points' bounding box, with about one cell for each subdomain.
/// They vanish on the box's boundary, and each component of a node has its own.
/// Throws `InputError` if the points are not known.
CoarseSpace coarse_grid_of(const Split& split);

}  // namespace lumr
