// How strongly a point is tied to a neighbour, under diffusion and convection.
#pragma once

#include <algorithm>
#include <cmath>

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

}  // namespace lumr
