// A capacity may have a narrow peak in u, as latent heat gives it. A step must store all of that, however far it takes
// u, so it integrates the capacity piece by piece.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/interval.hpp>

namespace lumr {

/// Values within `range`, in order, between which these capacities neither jump nor change much. They are sampled at a
/// few of the points, and at 65,536 values of u.
std::vector<double> capacity_breaks(std::span<const Coefficient> capacities, const Points& points,
                                    const features::Interval& range);

}  // namespace lumr
