#include <lumr/io/pictures/panel.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/io/pictures/frame.hpp>

namespace lumr {
namespace {

constexpr double least_outlined_tile = 5;  // In pixels, as are all lengths here.

/// Where the middle of a pixel lies along one axis.
struct Pixel {
    int tile = -1;
    double fraction = 0;     ///< Of the way across the tile.
    double tile_pixels = 0;  ///< The tile's size.
};

std::vector<Pixel> pixels_along(const std::vector<double>& lines, int pixels) {
    const auto pixel_of = [&](int line) { return (lines[line] - lines[0]) / (lines.back() - lines[0]) * pixels; };
    std::vector<Pixel> result;
    for (int pixel = 0, tile = 0; pixel < pixels; ++pixel) {
        while (tile + 2 < std::ssize(lines) && pixel_of(tile + 1) <= pixel + 0.5) ++tile;
        const double size = pixel_of(tile + 1) - pixel_of(tile);
        result.push_back({tile, (pixel + 0.5 - pixel_of(tile)) / size, size});
    }
    return result;
}

/// How much of its brightness a pixel keeps, given its neighbour along one axis and the levels at both.
double outline_shade(Pixel here, Pixel next, int level, int next_level) {
    if (here.tile == next.tile || next.tile < 0) return 1;
    if (level != next_level) return 0.45;
    // The outlines of small tiles would hide the values, so they fade out.
    return here.tile_pixels < least_outlined_tile ? 1 : 1 - std::min(0.3, here.tile_pixels / 80);
}

/// The colouring's values at the pixels that lie in the domain.
PixelValues values_at_pixels(const Section& section, const std::vector<Pixel>& xs, const std::vector<Pixel>& ys,
                             const Colouring& colouring) {
    const Counts size{static_cast<int>(xs.size()), static_cast<int>(ys.size())};
    PixelValues values(size);
    for (int j = 0; j < size.y; ++j) {
        for (int i = 0; i < size.x; ++i) {
            const TileId id{xs[i].tile, ys[j].tile};
            if (section.tiles().has(id))
                values.set(i, j, colouring.value(section, id, {xs[i].fraction, ys[j].fraction}));
        }
    }
    return values;
}

Raster rasterise(const Section& section, Counts size, const Colouring& colouring) {
    const Tessellation& tessellation = section.tiles();
    const std::vector<Pixel> xs = pixels_along(tessellation.x_lines(), size.x);
    const std::vector<Pixel> ys = pixels_along(tessellation.y_lines(), size.y);
    const PixelValues values = values_at_pixels(section, xs, ys, colouring);
    Raster raster(size.x, size.y);
    for (int j = 0; j < size.y; ++j) {
        for (int i = 0; i < size.x; ++i) {
            const TileId id{xs[i].tile, ys[j].tile};
            const int level = tessellation.level(id);
            const Pixel left = i > 0 ? xs[i - 1] : Pixel{};
            const Pixel above = j + 1 < size.y ? ys[j + 1] : Pixel{};
            const int left_level = tessellation.level({left.tile, id.row});
            const int level_above = tessellation.level({id.column, above.tile});
            if (level == Tessellation::absent) {
                if (std::max(left_level, level_above) >= 0) raster.set(i, size.y - 1 - j, grey(0.3));
                continue;
            }
            const double shade = std::min(outline_shade(xs[i], left, level, left_level),
                                          outline_shade(ys[j], above, level, level_above));
            const Colour colour = values.colour(i, j, colouring.shading);
            raster.set(i, size.y - 1 - j, {shade * colour.red, shade * colour.green, shade * colour.blue});
        }
    }
    return raster;
}

Range range_along(const Section& section, int axis) {
    return {section.tiles().lines(axis).front(), section.tiles().lines(axis).back()};
}

double length_along(const Section& section, int axis) {
    return range_along(section, axis).high - range_along(section, axis).low;
}

}  // namespace

Box draw_panels(Canvas& canvas, const std::vector<Section>& sections, const Colouring& colouring,
                std::string_view title) {
    const int longer_side = sections.size() == 1 ? 640 : 400;
    const int least_side = longer_side / 10;
    constexpr double gap = 120;
    const auto length_of = [](const Section& section) {
        return std::max(length_along(section, 0), length_along(section, 1));
    };
    double longest = 0;
    for (const Section& section : sections) longest = std::max(longest, length_of(section));

    const bool has_captions = !sections.front().caption().empty();
    Box all{0, 0, -gap, 0};
    for (const Section& section : sections) {
        const double full_length = std::min(longest, 2 * length_of(section));  // A cut across a bar is enlarged.
        bool stretched = false;
        const auto pixels = [&](int axis) {
            const auto true_side =
                static_cast<int>(std::lround(longer_side * (length_along(section, axis) / full_length)));
            stretched = stretched || true_side < least_side;
            return true_side < least_side ? longer_side / 3 : true_side;
        };
        const Counts size{pixels(0), pixels(1)};
        const Box box{all.width + gap, 0, static_cast<double>(size.x), static_cast<double>(size.y)};
        const Frame frame(canvas, box);
        canvas.image({box.left, box.top}, rasterise(section, size, colouring));
        frame.draw_border();
        frame.draw_x_axis(frame.x_ticks(Axis::linear(range_along(section, 0))),
                          section.axis_name(0) + (stretched ? " (axes not to scale)" : ""));
        frame.draw_y_axis(frame.y_ticks(Axis::linear(range_along(section, 1))), section.axis_name(1));
        if (has_captions) canvas.text({box.left + box.width / 2, -10}, section.caption(), {.anchor = {0.5, 1}});
        all = {0, 0, box.left + box.width, std::max(all.height, box.height)};
    }
    Frame(canvas, {0, has_captions ? -26.0 : 0.0}).draw_title(title);
    return all;
}

}  // namespace lumr
