// Times that differ by no more than their rounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr::stepping {

/// In a run from `start`, a formula such as `mod(t, 0.1) < 0.05` switches within this of the time that it means.
inline double instant(double t, double start) {
    return 32 * std::numeric_limits<double>::epsilon() * std::max(std::abs(t), std::abs(start));
}

/// Where a step that ends at t takes its data, so that a jump at t belongs to the next step.
inline double just_before(double t, double start) {
    return t - instant(t, start);
}

}  // namespace lumr::stepping
