// How strongly a point is tied to a neighbour, under diffusion and convection.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include <lumr/tiles/convection.hpp>

namespace lumr {

/// B(z) = z / (e^z - 1)
inline double bernoulli(double z) {
    if (std::abs(z) > 0.25) return z / std::expm1(z);
    const double s = z * z;  // The series is exact to rounding here, and much faster.
    return 1 - z / 2 + s * (1. / 12 - s * (1. / 720 - s * (1. / 30240 - s * (1. / 1209600 - s / 47900160))));
}

/// The weight w in the term w (u - u_neighbour), for the conductance `k / h` and the velocity `toward` the neighbour.
inline double link_weight(Convection convection, double conductance, double toward) {
    switch (convection) {
        case Convection::upwind:
            return conductance + std::max(-toward, 0.0);
        case Convection::central:
            return conductance - toward / 2;
        case Convection::fitted:
            break;
    }
    return conductance * bernoulli(toward / conductance);
}

/// What a cell does along one axis, for each unit of its width across that axis.
struct CellLink {
    double forward = 0;   ///< The weight of the low point's link to the high one,
    double backward = 0;  ///< and of the high point's link to the low one.
    /// The high point takes (1 + tilt) / 2 of the cell, and the low one the rest: of f, of c, of the links across this
    /// axis, and of what enters through a boundary along it.
    double tilt = 0;
};

/// Tilts the shares of a cell's or a face's corners along the axis that has this bit in their numbers.
inline void tilt_shares(std::span<double> corners, int bit, double tilt) {
    for (int low = 0; low < std::ssize(corners); ++low) {
        if ((low >> bit & 1) != 0) continue;
        const int high = low | 1 << bit;
        const double carried = tilt * corners[tilt > 0 ? low : high];
        corners[low] -= carried;
        corners[high] += carried;
    }
}

/// With even shares.
inline CellLink even_link(Convection convection, double conductance, double velocity) {
    const double downstream = link_weight(convection, conductance, std::abs(velocity));
    return {downstream + std::max(-velocity, 0.0), downstream + std::max(velocity, 0.0)};
}

/// Fitted weights are exact for b u' = k u''. They are exact with a source too if the flow carries that source along:
/// at the Peclet number z the point upstream gets only (1 - B(z)) / z of it. `reaction` is c h.
inline CellLink cell_link(Convection convection, double conductance, double velocity, double reaction) {
    const double speed = std::abs(velocity);
    // The weight of the link that looks upstream is the other plus the speed. Taking the smaller first loses no digits.
    const double downstream = link_weight(convection, conductance, speed);
    double upstream = downstream + speed;
    double tilt = 0;
    if (convection == Convection::fitted) {
        const double z = speed / conductance;
        const double s = z * z;
        tilt = z > 0.25 ? 1 - 2 * (conductance - downstream) / speed
                        : z * (1. / 6 - s * (1. / 360 - s * (1. / 15120 - s * (1. / 604800 - s / 23950080))));
        // What is carried of c u has the upstream point's u, which weakens the link. Turned negative, it would
        // oscillate.
        if (tilt * std::abs(reaction) > 2 * upstream) tilt = 2 * upstream / std::abs(reaction);
        upstream = std::max(0.0, upstream - tilt / 2 * reaction);
    }
    return velocity > 0 ? CellLink{downstream, upstream, tilt} : CellLink{upstream, downstream, -tilt};
}

}  // namespace lumr
