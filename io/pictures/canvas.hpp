// A drawing that becomes a PNG or an SVG file: all that the library uses of Cairo.
//
// Coordinates are pixels, with y downward. The page is white and grows to hold whatever is drawn.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/io/pictures/axis.hpp>
#include <lumr/io/pictures/colours.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

struct Box {
    double left = 0;
    double top = 0;
    double width = 0;
    double height = 0;
};

struct Pen {
    Colour colour = grey(0.15);
    double width = 1;
    std::vector<double> dashes = {};
};

struct TextStyle {
    Point anchor = {0.5, 0.5};  ///< The point of the text that is placed, in fractions from its top left.
    double size = 15;
    double room = 700;    ///< A longer text is cut short with an ellipsis.
    bool upward = false;  ///< Turned to read from the bottom.
};

/// Pixels as 0xRRGGBB, row by row from the top.
struct Raster {
    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels;

    /// All white.
    Raster(int columns, int rows)
        : width(columns), height(rows), pixels(static_cast<std::size_t>(columns) * rows, 0xffffff) {}
    void set(int column, int row, Colour colour);
};

class Canvas {
public:
    void line(std::vector<Point> points, Pen pen = {});
    void fill(Box box, Colour colour);
    void dot(Point centre, double radius, Colour colour);
    void image(Point top_left, Raster raster);
    /// One line of plain text. Control characters become blanks, and bytes that are not UTF-8 a replacement mark.
    void text(Point at, std::string_view words, const TextStyle& style = {});

    /// Of all that has been drawn.
    [[nodiscard]] Point bottom_right() const { return {x_.high, y_.high}; }
    [[nodiscard]] static double text_width(std::string_view words, const TextStyle& style = {});

    /// Throws `InputError` unless `path` ends in .png or .svg, and `ResourceError` if it cannot be written.
    void save(const std::filesystem::path& path) const;

private:
    struct Page;
    void cover(Box box);
    void draw_on(const Page& page) const;

    std::vector<std::function<void(const Page&)>> strokes_;  ///< Kept until the size of the page is known.
    Range x_ = {0, 0};
    Range y_ = {0, 0};
};

}  // namespace lumr
