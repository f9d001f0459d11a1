// What a condition on the derivative gives to the conservative scheme's balances.
#pragma once

#include <array>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// The heat that enters one end of a boundary segment is `load - transfer * u`.
struct BoundaryShare {
    double transfer = 0;
    double load = 0;
};

/// The shares of the low and the high end of a segment that is not fixed.
std::array<BoundaryShare, 2> boundary_shares(const Model& model, const Segment& segment);

}  // namespace lumr
