// Pictures, read back pixel by pixel.
#include <cairo.h>
#include <gtest/gtest.h>

#include <lumr/core/error.hpp>
#include <lumr/io/pictures/canvas.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/plot.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

bool alike(Colour a, Colour b) {
    return std::abs(a.red - b.red) + std::abs(a.green - b.green) + std::abs(a.blue - b.blue) < 0.04;
}

/// A PNG file, and the frame of its data: the long dark lines around it.
class Png {
public:
    explicit Png(const std::filesystem::path& path) {
        cairo_surface_t* surface = cairo_image_surface_create_from_png(path.c_str());
        raster_ = Raster(cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));
        std::copy_n(reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface)),
                    raster_.pixels.size(), raster_.pixels.begin());
        cairo_surface_destroy(surface);
        const auto is_side = [&](int x, int y, int dx, int dy) { return dark_run(x, y, dx, dy) >= 50; };
        const int middle = raster_.width / 3;
        int top = 0;
        while (!is_side(middle, top, 1, 0)) ++top;
        int bottom = top + 1;
        while (!is_side(middle, bottom, 1, 0)) ++bottom;
        int left = middle;
        while (!is_side(left, top + 10, 0, 1)) --left;
        int right = middle;
        while (!is_side(right, top + 10, 0, 1)) ++right;
        frame = {1.0 * left, 1.0 * top, 1.0 * (right - left), 1.0 * (bottom - top)};
    }

    /// At fractions of the frame from its bottom left.
    [[nodiscard]] Colour at(double x, double y) const {
        return pixel(static_cast<int>(frame.left + x * frame.width),
                     static_cast<int>(frame.top + (1 - y) * frame.height));
    }

    Box frame;

private:
    [[nodiscard]] Colour pixel(int x, int y) const {
        const std::uint32_t bits = raster_.pixels.at(y * raster_.width + x);
        return {(bits >> 16 & 255) / 255.0, (bits >> 8 & 255) / 255.0, (bits & 255) / 255.0};
    }
    [[nodiscard]] double dark_run(int x, int y, int dx, int dy) const {
        int length = 0;
        while (alike(pixel(x + length * dx, y + length * dy), Pen{}.colour)) ++length;
        return length;
    }

    Raster raster_{0, 0};
};

std::vector<std::string> labels(const Axis& axis, int intervals) {
    std::vector<std::string> result;
    for (const Tick& tick : axis.ticks(intervals)) result.push_back(tick.label);
    return result;
}

class Picture : public testing::Test {
protected:
    test::ScratchFolder folder;
    std::filesystem::path png = folder / "picture.png";
    /// Twice as wide as high, with a hole at the top right.
    Tessellation notched = Tessellation::from_map({0, 4}, {0, 2}, "010.\n0002", {4, 6});
};

TEST_F(Picture, ShowsAFieldUprightAndToScaleWithItsHoleBlank) {
    plot_solution(png, GridFunction(notched, [](double x, double y) { return x + 3 * y; }));
    const Png picture(png);
    EXPECT_NEAR(picture.frame.width / picture.frame.height, 2, 0.02);
    for (const Point p : {Point{0.2, 0.2}, {3.7, 0.3}, {0.4, 1.8}, {1.5, 1.3}, {2.8, 1.9}}) {
        EXPECT_TRUE(alike(picture.at(p.x / 4, p.y / 2), sequential_colour((p.x + 3 * p.y) / 9))) << p.x << ", " << p.y;
    }
    EXPECT_TRUE(alike(picture.at(0.875, 0.75), grey(1)));
}

TEST_F(Picture, ShowsTheErrorWithItsSignAroundZero) {
    const auto u = GridFunction(notched, [](double x, double y) { return x * y + 1e-9 * (x - 1); });
    plot_error(png, u, [](double x, double y) { return x * y; });
    const Png picture(png);
    for (const double x : {0.2, 1.2, 3.7}) {
        EXPECT_TRUE(alike(picture.at(x / 4, 0.25), diverging_colour(0.5 + (x - 1) / 6))) << x;
    }
}

TEST_F(Picture, ColoursTilesByLevelAndOutlinesThem) {
    plot_levels(png, notched);
    const Png picture(png);
    const Colour coarse = picture.at(0.125, 0.25);
    EXPECT_TRUE(alike(picture.at(0.625, 0.75), coarse));
    EXPECT_GT(picture.at(0.375, 0.75).green, coarse.green + 0.1);
    EXPECT_TRUE(alike(picture.at(0.875, 0.25), sequential_colour(1)));
    double darkest = 1;
    for (int step = 0; step < 100; ++step) darkest = std::min(darkest, picture.at(0.24 + step * 2e-4, 0.25).blue);
    EXPECT_LT(darkest, coarse.blue - 0.1);
}

TEST_F(Picture, ShowsAConstantInOneColourAndMarksWhatIsNotFinite) {
    for (const double constant : {0.0, -3e-200, 1e20}) {
        GridFunction u = GridFunction(notched, constant);
        std::ranges::fill(u.values({1, 0}), not_a_number);
        plot_solution(png, u);
        const Png picture(png);
        EXPECT_TRUE(alike(picture.at(0.125, 0.25), sequential_colour(0.5))) << constant;
        EXPECT_TRUE(alike(picture.at(0.375, 0.25), {1, 0, 1})) << constant;
    }
}

TEST_F(Picture, StaysSmallWithManyTiles) {
    const auto tiles = Tessellation::uniform({0, 1}, {0, 1}, 256, 4);
    plot_solution(folder / "many.svg", GridFunction(tiles, [](double x, double y) { return x * y; }));
    EXPECT_LT(folder.read("many.svg").size(), 300'000U);
}

TEST_F(Picture, NeverTakesATitleAsMarkup) {
    plot_levels(folder / "title.svg", notched, "<b>&x \x01\n\xff\xed\xa0\x80\xef\xbf\xbf" + std::string(9999, 'w'));
    const std::string svg = folder.read("title.svg");
    EXPECT_TRUE(svg.ends_with("</svg>\n"));
    for (const char* raw : {"<b>", "&x", "\x01", "\xff"}) EXPECT_EQ(svg.find(raw), std::string::npos) << raw;
}

TEST_F(Picture, LeavesNoFileWhenRefused) {
    EXPECT_THROW(plot_levels(folder / "levels.jpg", notched), InputError);
    EXPECT_THROW(plot_levels(folder / "missing/levels.png", notched), ResourceError);
    EXPECT_THROW(save_chart(png, LineChart{.series = {{"short", {1, 2}, {1}}}}), InputError);
    EXPECT_THROW(save_chart(png, BarChart{.groups = {"a"}, .series = {{"long", {1, 2}}}}), InputError);
    EXPECT_TRUE(folder.names().empty());
}

TEST_F(Picture, DrawsAPowerLawStraightOnLogarithmicAxesAndLeavesGaps) {
    save_chart(png, LineChart{.x = {"n", Scale::logarithmic},
                              .y = {"error", Scale::logarithmic},
                              .series = {{"", {1, 10, 100, 1000, 1e4}, {1, 1e-2, 1e-4, 0, 1e-8}}}});
    const Png picture(png);
    for (const double t : {0.25, 0.5}) EXPECT_TRUE(alike(picture.at(t, 1 - t), series_colour(0))) << t;
    EXPECT_TRUE(alike(picture.at(0.7, 0.3), grey(1)));
}

TEST_F(Picture, DrawsBarsInProportionAndInTheirGroups) {
    save_chart(png, BarChart{.groups = {"a", "b"}, .series = {{"one", {4, 1}}, {"two", {2, not_a_number}}}});
    const Png picture(png);
    const auto height = [&](double x, std::size_t series) {
        int count = 0;
        for (int step = 0; step < 400; ++step) count += alike(picture.at(x, step / 400.0), series_colour(series));
        return count / 400.0;
    };
    EXPECT_GT(height(0.17, 0), 0.9);
    EXPECT_NEAR(height(0.33, 1), height(0.17, 0) / 2, 0.01);
    EXPECT_NEAR(height(0.67, 0), height(0.17, 0) / 4, 0.01);
    EXPECT_EQ(height(0.83, 1), 0);
}

TEST(Axis, HasRoundTicks) {
    using Labels = std::vector<std::string>;
    EXPECT_EQ(labels(Axis::linear({-0.1, 0.3}), 4), (Labels{"-0.1", "0", "0.1", "0.2", "0.3"}));
    EXPECT_EQ(labels(Axis::linear({0, 17e-9}), 4), (Labels{"0", "5e-9", "1e-8", "1.5e-8"}));
    EXPECT_EQ(labels(Axis::linear({0, 2}, 1), 10), (Labels{"0", "1", "2"}));
    EXPECT_EQ(labels(Axis::logarithmic({3e-9, 1}), 5), (Labels{"1e-8", "1e-6", "1e-4", "1e-2", "1e0"}));
    EXPECT_EQ(labels(Axis::logarithmic({2, 9}), 5), (Labels{"1", "2", "5", "10"}));
}

TEST(Axis, LabelsEachTickWithItsOwnValueAtAnyScale) {
    for (int exponent = -280; exponent <= 308; exponent += 7) {
        const double size = std::pow(10.0, exponent);
        for (const Range extent : {Range{-size, size}, {size, size}, {size, size * (1 + 1e-10)}, {}}) {
            const Axis axis = Axis::linear(extent);
            const auto ticks = axis.ticks(8);
            EXPECT_GE(ticks.size(), 3U) << size;
            for (const Tick& tick : ticks) EXPECT_NEAR(axis.fraction(std::stod(tick.label)), tick.fraction, 1e-4);
        }
    }
}

TEST(Colours, RiseEvenlyInLuminanceAlongTheMap) {
    // The cube root of the luminance is CIE lightness, a measure that owes nothing to Oklab.
    const auto lightness = [](Colour c) {
        const auto linear = [](double part) { return std::pow((part + 0.055) / 1.055, 2.4); };
        return std::cbrt(0.2126 * linear(c.red) + 0.7152 * linear(c.green) + 0.0722 * linear(c.blue));
    };
    for (int step = 0; step < 10; ++step) {
        const double rise = lightness(sequential_colour((step + 1) / 10.0)) - lightness(sequential_colour(step / 10.0));
        EXPECT_NEAR(rise, 0.063, 0.008) << step;
    }
}

}  // namespace
}  // namespace lumr
