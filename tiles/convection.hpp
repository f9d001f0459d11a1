// The differences that b . grad u can be given.
#pragma once

#include <array>

#include <lumr/core/names.hpp>

namespace lumr {

enum class Convection {
    fitted,  ///< Exponentially fitted: second order, and free of oscillations at any cell Peclet number.
    upwind,  ///< First order, free of oscillations.
    central  ///< Second order; oscillates where the cell Peclet number |b| h / k is above 2.
};

template <>
struct Names<Convection> {
    static constexpr std::array all{"fitted", "upwind", "central"};
};

}  // namespace lumr
