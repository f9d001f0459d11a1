// The colours of pictures. The maps are paths of linear lightness in Oklab (Ottosson, 2020), so that equal steps in
// a value look equal, in grey too. None of them reaches white, which is left for holes.
#pragma once

#include <cstddef>

namespace lumr {

/// sRGB, each part from 0 to 1.
struct Colour {
    double red = 0;
    double green = 0;
    double blue = 0;
};

constexpr Colour grey(double brightness) {
    return {brightness, brightness, brightness};
}

/// From dark violet at 0 through blue and green to light yellow at 1.
Colour sequential_colour(double fraction);
/// From dark blue at 0 through light grey to an equally dark red at 1.
Colour diverging_colour(double fraction);
/// Colours that are easy to tell apart, the first few most of all.
Colour series_colour(std::size_t index);

}  // namespace lumr
