// From a number at each pixel to colours, isolines and the bar that explains them.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include <lumr/io/pictures/canvas.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

using ColourMap = Colour (*)(double fraction);

struct Shading {
    std::function<Colour(double value)> colour;
    std::vector<double> isolines = {};  ///< The values along which a line is drawn.
};

/// For fractions of the axis. The sequential map has isolines at the ticks of its bar.
[[nodiscard]] Shading shading_along(const Axis& axis, ColourMap map);

/// To the right of a box.
void draw_colour_bar(Canvas& canvas, Box beside, const Axis& axis, ColourMap map, std::string_view label);

/// A number at each pixel, with rows counted from the bottom. NaN where none is set, and outside.
class PixelValues {
public:
    explicit PixelValues(Counts size);

    void set(int i, int j, double value) { values_[static_cast<std::size_t>(j) * size_.x + i] = value; }
    [[nodiscard]] double at(int i, int j) const;
    /// A pixel's colour, under the nearest isoline.
    [[nodiscard]] Colour colour(int i, int j, const Shading& shading) const;

private:
    /// How much of a pixel a line along this value covers.
    [[nodiscard]] double coverage(int i, int j, double isoline) const;

    Counts size_;
    std::vector<double> values_;
};

}  // namespace lumr
