#include <lumr/io/pictures/colours.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace lumr {
namespace {

double gamma_encoded(double linear) {
    linear = std::clamp(linear, 0.0, 1.0);
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
}

/// From Oklab's polar form, with the hue in degrees. The two matrices are the definition of the space.
Colour from_oklch(double lightness, double chroma, double hue) {
    const double a = chroma * std::cos(hue * std::numbers::pi / 180);
    const double b = chroma * std::sin(hue * std::numbers::pi / 180);
    const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return {gamma_encoded(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
            gamma_encoded(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
            gamma_encoded(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

}  // namespace

Colour sequential_colour(double fraction) {
    // sRGB has room for more chroma in yellow than in the blues.
    return from_oklch(0.30 + 0.62 * fraction, 0.098 + 0.08 * std::pow(fraction, 4), 305 - 200 * fraction);
}

Colour diverging_colour(double fraction) {
    const double strength = std::abs(2 * fraction - 1);
    return from_oklch(0.94 - 0.50 * strength, 0.16 * strength, fraction < 0.5 ? 260 : 28);
}

Colour series_colour(std::size_t index) {
    constexpr std::array hues{255.0, 50.0, 150.0, 345.0, 100.0, 205.0, 300.0};
    constexpr std::array lightnesses{0.52, 0.70, 0.60};
    return from_oklch(lightnesses[index % lightnesses.size()], 0.15, hues[index % hues.size()]);
}

}  // namespace lumr
