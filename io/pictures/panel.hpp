// One section of a domain on a canvas: a colour for each pixel, the tiles' outlines, and the axes.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include <lumr/io/pictures/canvas.hpp>
#include <lumr/io/pictures/section.hpp>
#include <lumr/io/pictures/shading.hpp>

namespace lumr {

struct Colouring {
    /// A number for the point at these fractions of the way across a tile of a section.
    std::function<double(const Section& section, TileId id, Point fractions)> value;
    Shading shading;
};

/// Draws the sections side by side and to one scale, unless one is small or very slender. Returns the box around them.
Box draw_panels(Canvas& canvas, const std::vector<Section>& sections, const Colouring& colouring,
                std::string_view title);

}  // namespace lumr
