// The points that a boundary condition or a region fixes.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <lumr/interface/skeleton/skeleton.hpp>

namespace lumr {

struct FixedPoint {
    std::size_t index = 0;  ///< In this rank's part of the skeleton, or of a vector on boxes.
    Point at;
    std::vector<Segment> segments;   ///< The one or two fixed segments that touch it, unless a region holds it:
    std::optional<int> region = {};  ///< that wins over the boundary.
};

/// What the model gives for u there.
double value_of(const Model& model, const FixedPoint& point);

/// Visits once each fixed point of the skeleton that this rank owns.
void for_each_fixed_point(const Model& model, const Skeleton& skeleton,
                          const std::function<void(const FixedPoint&)>& visit);

}  // namespace lumr
