#include <lumr/io/plot.hpp>

#include <fmt/format.h>

#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/frame.hpp>
#include <lumr/io/pictures/history_chart.hpp>
#include <lumr/tiles/domain/sides.hpp>

namespace lumr {
namespace {

constexpr int longer_side = 640;  // In pixels, as are the next two.
constexpr int least_side = 64;
constexpr double least_outlined_tile = 5;
constexpr Colour not_finite_colour{1, 0, 1};

using ColourMap = Colour (*)(double fraction);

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

/// `colour_at(tile, fractions)` for each pixel in the domain, with the outlines.
template <class ColourAt>
Raster rasterise(const Tessellation& tessellation, Counts size, const ColourAt& colour_at) {
    const std::vector<Pixel> xs = pixels_along(tessellation.x_lines(), size.x);
    const std::vector<Pixel> ys = pixels_along(tessellation.y_lines(), size.y);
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
            const Colour colour = colour_at(id, Point{xs[i].fraction, ys[j].fraction});
            raster.set(i, size.y - 1 - j, {shade * colour.red, shade * colour.green, shade * colour.blue});
        }
    }
    return raster;
}

/// Draws the domain with its axes and title, and returns its box.
template <class ColourAt>
Box draw_domain(Canvas& canvas, const Tessellation& tessellation, std::string_view title, const ColourAt& colour_at) {
    const Extent x{tessellation.x_lines().front(), tessellation.x_lines().back()};
    const Extent y{tessellation.y_lines().front(), tessellation.y_lines().back()};
    const double aspect = (x.high - x.low) / (y.high - y.low);
    const auto true_side = static_cast<int>(std::lround(longer_side * std::min(aspect, 1 / aspect)));
    const bool stretched = true_side < least_side;
    const int shorter_side = stretched ? longer_side / 3 : true_side;
    const Counts size = aspect > 1 ? Counts{longer_side, shorter_side} : Counts{shorter_side, longer_side};

    const Box box{0, 0, static_cast<double>(size.x), static_cast<double>(size.y)};
    const Frame frame(canvas, box);
    canvas.image({0, 0}, rasterise(tessellation, size, colour_at));
    frame.draw_border();
    frame.draw_title(title);
    frame.draw_x_axis(frame.x_ticks(Axis::linear(x)), stretched ? "x (axes not to scale)" : "x");
    frame.draw_y_axis(frame.y_ticks(Axis::linear(y)), "y");
    return box;
}

void draw_colour_bar(Canvas& canvas, Box domain, const Axis& axis, ColourMap map, std::string_view label) {
    Raster bar(20, std::max(static_cast<int>(domain.height), longer_side / 3));
    for (int row = 0; row < bar.height; ++row) {
        const Colour colour = map(1 - (row + 0.5) / bar.height);
        for (int column = 0; column < bar.width; ++column) bar.set(column, row, colour);
    }
    const Box box{domain.width + 40, 0, static_cast<double>(bar.width), static_cast<double>(bar.height)};
    canvas.image({box.left, box.top}, std::move(bar));
    const Frame frame(canvas, box);
    frame.draw_border();
    frame.draw_y_axis(frame.y_ticks(axis), label, Side::right);
}

double bilinear(const GridFunction& u, TileId id, Point fractions) {
    const Counts cells = u.tessellation().grid(id).cells;
    const int i = std::min(static_cast<int>(fractions.x * cells.x), cells.x - 1);
    const int j = std::min(static_cast<int>(fractions.y * cells.y), cells.y - 1);
    const auto values = u.values(id);
    const auto along_row = [&](int row) {
        const std::size_t p = index_in(cells, {i, row});
        return std::lerp(values[p], values[p + 1], fractions.x * cells.x - i);
    };
    return std::lerp(along_row(j), along_row(j + 1), fractions.y * cells.y - j);
}

Extent extent_of(const GridFunction& u) {
    Extent extent;
    for (const TileId id : u.tiles()) {
        for (const double value : u.values(id)) extent.add(value);
    }
    return extent;
}

GridFunction minus(const GridFunction& u, const Coefficient& exact) {
    GridFunction difference(u.tessellation(), exact);
    for (const TileId id : difference.tiles()) {
        std::ranges::transform(u.values(id), difference.values(id), difference.values(id).begin(), std::minus());
    }
    return difference;
}

void plot_field(const std::filesystem::path& path, const GridFunction& field, const Axis& axis, ColourMap map,
                std::string_view title, std::string_view label) {
    // Few colours make a small file, and the eye tells no more apart.
    std::vector<Colour> palette(255);
    const auto last = static_cast<double>(palette.size() - 1);
    for (std::size_t c = 0; c < palette.size(); ++c) palette[c] = map(static_cast<double>(c) / last);

    Canvas canvas;
    const Box box = draw_domain(canvas, field.tessellation(), title, [&](TileId id, Point fractions) {
        const double fraction = axis.fraction(bilinear(field, id, fractions));
        return std::isfinite(fraction) ? palette[std::lround(last * std::clamp(fraction, 0.0, 1.0))]
                                       : not_finite_colour;
    });
    draw_colour_bar(canvas, box, axis, map, label);
    canvas.save(path);
}

}  // namespace

void plot_solution(const std::filesystem::path& path, const GridFunction& u, std::string_view title) {
    plot_field(path, u, Axis::linear(extent_of(u)), sequential_colour, title, "u");
}

void plot_error(const std::filesystem::path& path, const GridFunction& u, const Coefficient& exact,
                std::string_view title) {
    const GridFunction error = minus(u, exact);
    const Extent extent = extent_of(error);
    const double largest = std::max(-extent.low, extent.high);
    plot_field(path, error, Axis::linear({-largest, largest}), diverging_colour, title, "u \u2212 exact");
}

void plot_levels(const std::filesystem::path& path, const Tessellation& tessellation, std::string_view title) {
    const int finest = tessellation.finest_level();
    std::vector<Colour> colours;
    std::vector<LegendEntry> legend;
    for (int level = 0; level <= finest; ++level) {
        // The darkest colours would hide the outlines.
        colours.push_back(sequential_colour(0.3 + 0.7 * level / std::max(finest, 1)));
        if (std::ranges::count(tessellation.levels(), level) == 0) continue;
        const Counts cells = tessellation.cells();
        legend.push_back({fmt::format("level {}: {} \u00d7 {} cells", level, cells.x << level, cells.y << level),
                          {.colour = colours.back(), .width = 16}});
    }
    Canvas canvas;
    const auto colour_at = [&](TileId id, Point /*fractions*/) { return colours[tessellation.level(id)]; };
    Frame(canvas, draw_domain(canvas, tessellation, title, colour_at)).draw_legend(legend);
    canvas.save(path);
}

void plot_history(const std::filesystem::path& path, const Report& report, std::string_view title) {
    LineChart chart = history_chart(std::string(title));
    add_history(chart, report.method, report);
    save_chart(path, chart);
}

}  // namespace lumr
