#include <lumr/io/pictures/shading.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <lumr/io/pictures/frame.hpp>

namespace lumr {
namespace {

constexpr Colour not_finite_colour{1, 0, 1};
constexpr int colour_bar_intervals = 10;
constexpr double no_pixel_value = std::numeric_limits<double>::quiet_NaN();

}  // namespace

Shading shading_along(const Axis& axis, ColourMap map) {
    // Few colours make a small file, and the eye tells no more apart.
    std::vector<Colour> palette(255);
    const auto last = static_cast<double>(palette.size() - 1);
    for (std::size_t c = 0; c < palette.size(); ++c) palette[c] = map(static_cast<double>(c) / last);
    Shading shading{[palette = std::move(palette), last](double fraction) {
        return std::isfinite(fraction) ? palette[std::lround(last * std::clamp(fraction, 0.0, 1.0))]
                                       : not_finite_colour;
    }};
    for (const Tick& tick : map == sequential_colour ? axis.ticks(colour_bar_intervals) : std::vector<Tick>()) {
        constexpr double margin = 1e-3;  // A line at an end of the range would only trace the boundary.
        if (tick.fraction > margin && tick.fraction < 1 - margin) shading.isolines.push_back(tick.fraction);
    }
    return shading;
}

void draw_colour_bar(Canvas& canvas, Box beside, const Axis& axis, ColourMap map, std::string_view label) {
    constexpr double least_height = 24 * colour_bar_intervals;
    const Box box{beside.left + beside.width + 40, beside.top, 20, std::max(beside.height, least_height)};
    Raster bar(static_cast<int>(box.width), static_cast<int>(box.height));
    for (int row = 0; row < bar.height; ++row) {
        const Colour colour = map(1 - (row + 0.5) / bar.height);
        for (int column = 0; column < bar.width; ++column) bar.set(column, row, colour);
    }
    canvas.image({box.left, box.top}, std::move(bar));
    const Frame frame(canvas, box);
    frame.draw_border();
    frame.draw_y_axis(axis.ticks(colour_bar_intervals), label, Side::right);
}

PixelValues::PixelValues(Counts size)
    : size_(size), values_(static_cast<std::size_t>(size.x) * size.y, no_pixel_value) {}

double PixelValues::at(int i, int j) const {
    if (i < 0 || j < 0 || i >= size_.x || j >= size_.y) return no_pixel_value;
    return values_[static_cast<std::size_t>(j) * size_.x + i];
}

double PixelValues::coverage(int i, int j, double isoline) const {
    const double here = at(i, j);
    // The gentler side, so that a line does not spread over the flat beside a jump.
    const auto slope = [&](int di, int dj) {
        const double gentler = std::fmin(std::abs(at(i + di, j + dj) - here), std::abs(at(i - di, j - dj) - here));
        return std::isnan(gentler) ? 0 : gentler;
    };
    const double steepness = std::hypot(slope(1, 0), slope(0, 1));
    constexpr double flat = 1e-5;  // Of the colours' range. Rounding would draw speckles there.
    return steepness > flat ? std::max(0.0, 1 - std::abs(here - isoline) / steepness) : 0;
}

Colour PixelValues::colour(int i, int j, const Shading& shading) const {
    const double here = at(i, j);
    const Colour plain = shading.colour(here);
    if (shading.isolines.empty()) return plain;
    const double isoline = std::ranges::min(shading.isolines, {}, [&](double each) { return std::abs(each - here); });
    // A line is light or dark as a whole, against the colour of its own value. A few shades keep the file small.
    const double ink = shading.colour(isoline).green < 0.4 ? 1 : 0;
    const double share = 0.7 * std::round(4 * coverage(i, j, isoline)) / 4;
    return {std::lerp(plain.red, ink, share), std::lerp(plain.green, ink, share), std::lerp(plain.blue, ink, share)};
}

}  // namespace lumr
