// Which tiles adaptive refinement raises next.
#pragma once

#include <span>

#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The map with every tile one level higher whose source of error is at least `fraction` of the largest, unless it has
/// reached `max_level`. Neighbours follow to within one level. `sources` has a value for each place.
Tessellation raised(const Tessellation& map, std::span<const double> sources, double fraction, int max_level);

}  // namespace lumr
