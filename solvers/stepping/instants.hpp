// Times that differ by no more than their rounding.
#pragma once

#include <cmath>
#include <limits>

namespace lumr::stepping {

/// A formula such as `mod(t, 0.1) < 0.05` switches within this of the time that it means.
inline double instant(double t) {
    return 32 * std::numeric_limits<double>::epsilon() * std::abs(t);
}

/// Where a step that ends at t takes its data, so that a jump at t belongs to the next step.
inline double just_before(double t) {
    return t - instant(t);
}

}  // namespace lumr::stepping
