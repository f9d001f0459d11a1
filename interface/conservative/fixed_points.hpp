// The points of the skeleton that a boundary condition or a region fixes.
#pragma once

#include <functional>

#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/model/fixed_point.hpp>

namespace lumr {

/// Visits once each fixed point of the skeleton that this rank owns.
void for_each_fixed_point(const Model& model, const Skeleton& skeleton,
                          const std::function<void(const FixedPoint&)>& visit);

}  // namespace lumr
