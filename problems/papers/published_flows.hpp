// What Sala (2002) and Formaggia, Sala and Saleri (2006) published on compressible flows, for comparison only.
#pragma once

#include <array>

namespace lumr::published_flows {

/// Each had a processor of its own.
inline constexpr std::array subdomains{4, 8, 16, 32};
/// One for each of `subdomains`. A figure of 0 was not published.
using Figures = std::array<double, 4>;

/// Sala's Table 2: all linear iterations in 41 time steps, for the NACA 0012 at Mach 0.85 and 1 degree on 9,239 points.
namespace naca {
inline constexpr Figures sw1{487, 507, 544, 587};
inline constexpr Figures sw2{454, 458, 488, 502};
inline constexpr Figures asc_2{370, 357, 329, 311};
inline constexpr Figures asc_5{369, 351, 317, 278};
}  // namespace naca

/// Formaggia's Tables 4.8 to 4.10: seconds for the ONERA M6 wing at Mach 0.84 and 3.06 degrees on 94,493 points.
/// Iterations are given only in plots.
namespace wing {
inline constexpr int aggregates = 8;  ///< The column N_p that is quoted here.
inline constexpr Figures asc_2{0, 1538.4, 544.8, 248.5};
inline constexpr Figures asc_4{0, 1600.4, 569.1, 286.0};
inline constexpr Figures acm1{0, 978.4, 506.9, 245.3};
inline constexpr Figures acm2{0, 945.6, 405.2, 164.7};
}  // namespace wing

/// Their Table 4.11, the only one with P_S: the same on 316,275 points.
namespace fine_wing {
inline constexpr Figures schwarz{0, 0, 0, 1524.2};
inline constexpr Figures acm2{0, 0, 0, 1370.6};
}  // namespace fine_wing

}  // namespace lumr::published_flows
