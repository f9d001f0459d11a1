// Pictures, read back pixel by pixel.
#include <cairo.h>
#include <gmock/gmock.h>

#include <lumr/core/error.hpp>
#include <lumr/io/pictures/canvas.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/flow_picture.hpp>
#include <lumr/io/pictures/flow_section.hpp>
#include <lumr/io/pictures/frame.hpp>
#include <lumr/io/pictures/section.hpp>
#include <lumr/io/plot.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>
#include <lumr/tiles/varying.hpp>

#include "support/scratch_folder.hpp"

namespace lumr {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

bool alike(Colour a, Colour b) {
    return std::abs(a.red - b.red) + std::abs(a.green - b.green) + std::abs(a.blue - b.blue) < 0.04;
}

/// A PNG file, and the frame of its data: the long dark lines around what lies `across` of the way from its left.
class Png {
public:
    explicit Png(const std::filesystem::path& path, double across = 1.0 / 3) {
        cairo_surface_t* surface = cairo_image_surface_create_from_png(path.c_str());
        raster_ = Raster(cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface));
        std::copy_n(reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface)),
                    raster_.pixels.size(), raster_.pixels.begin());
        cairo_surface_destroy(surface);
        const auto is_side = [&](int x, int y, int dx, int dy) { return dark_run(x, y, dx, dy) >= 50; };
        const auto middle = static_cast<int>(across * raster_.width);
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

    /// The middles of the runs of pixels along a level line that `holds` picks, as fractions of the frame.
    template <class Test>
    [[nodiscard]] std::vector<double> runs_along(double y, Test holds) const {
        std::vector<double> middles;
        for (int i = 2, length = 0; i < frame.width - 1; ++i) {
            const double x = (i + 0.5) / frame.width;
            if (holds(x, at(x, y))) {
                ++length;
            } else if (length > 0) {
                middles.push_back((i - 0.5 * std::exchange(length, 0)) / frame.width);
            }
        }
        return middles;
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
    /// 4 x 2 x 3, with a hole at the highest x, y and z.
    Tessellation block = Tessellation::from_maps({{0, 3, 4}, {0, 1.5, 2}, {0, 2, 3}}, {"00\n10", "0.\n00"}, {2, 3, 4});
    /// Its highest value is 12, and it has an isotherm at each even number.
    GridFunction in_block{block, [](double x, double y, double z) { return 1.5 * x + 1.5 * y + 1.25 * z; }};
};

TEST_F(Picture, OfATransientRunHasItsSeriesBesideTheStateIfThereIsOne) {
    Solution solution(GridFunction(notched, [](double x, double /*y*/) { return x; }), {});
    EXPECT_THROW(plot_series(png, solution), InputError);

    solution.report().evolution = {.t = 2, .probes = {{1, 1, 0}}, .times = {{.t = 0, .probes = {0}}}};
    plot_series(png, solution);
    plot_solution(folder / "alone.png", solution);
    EXPECT_TRUE(folder.read("picture.png") == folder.read("alone.png"));

    solution.report().evolution->times.push_back({.t = 1, .probes = {1}});
    solution.report().evolution->times.push_back({.t = 2, .probes = {0}});
    plot_series(png, solution);
    EXPECT_TRUE(alike(Png(png, 0.2).at(0.3, 0.3), sequential_colour(0.3)));
    const auto crossings =
        Png(png, 0.7).runs_along(0.5, [](double /*x*/, Colour colour) { return alike(colour, series_colour(0)); });
    EXPECT_THAT(crossings, testing::ElementsAre(testing::DoubleNear(0.25, 0.01), testing::DoubleNear(0.75, 0.01)));
}

TEST_F(Picture, OfAnErrorNeedsTheExactSolutionAtOneTime) {
    const Coefficient exact = in_time([](double t) { return t; });
    EXPECT_THROW(plot_error(png, GridFunction(notched), exact), InputError);
    EXPECT_NO_THROW(plot_error(png, GridFunction(notched), at_time(exact, 1)));
}

TEST_F(Picture, OfARoundBodyNamesTheRadius) {
    const Section section(notched.with_geometry(Geometry::axisymmetric));
    EXPECT_EQ(section.axis_name(0), "radius x");
    EXPECT_EQ(section.axis_name(1), "y");
    EXPECT_EQ(Section(notched).axis_name(0), "x");
}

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

TEST_F(Picture, HasAnIsothermAtEachValueOfItsColourBar) {
    plot_solution(png, GridFunction(Tessellation::uniform({0, 1}, {0, 0.2}, 1, 2),
                                    [](double x, double /*y*/) { return 6.5 * x; }));
    const auto lines =
        Png(png).runs_along(0.5, [](double x, Colour seen) { return !alike(seen, sequential_colour(x)); });
    ASSERT_EQ(lines.size(), 6U);
    for (int value = 1; value <= 6; ++value) EXPECT_NEAR(lines[value - 1], value / 6.5, 0.003);
}

TEST_F(Picture, DrawsAnIsothermInOneInkWhereTheMapTurnsFromDarkToLight) {
    double turn = 0;
    while (sequential_colour(turn).green < 0.4) turn += 1e-3;
    // Steep and slanting, so that the pixels of the line u = 0 have colours from both sides of that turn.
    const auto u = [&](double x, double y) { return std::clamp(10 * (x - 0.4) + 3 * y, -turn, 1 - turn); };
    plot_solution(png, GridFunction(Tessellation::uniform({0, 1}, {0, 0.2}, 1, 100), u));
    const Png picture(png);
    int light = 0;
    int dark = 0;
    for (int row = 10; row < 90; ++row) {
        const double y = row / 100.0;
        for (const double off : {-0.001, 0.001}) {
            const double change = picture.at(0.4 - 0.06 * y + off, y).green - 0.4;
            light += change > 0.1 ? 1 : 0;
            dark += change < -0.1 ? 1 : 0;
        }
    }
    EXPECT_GT(light + dark, 50);
    EXPECT_EQ(std::min(light, dark), 0);
}

TEST_F(Picture, ShowsASliceUprightAndToScaleInTheColoursOfTheWhole) {
    plot_solution(png, in_block, "", {{.axis = 1, .at = 1.8}});
    const Png picture(png);
    EXPECT_NEAR(picture.frame.width / picture.frame.height, 4.0 / 3, 0.02);
    for (const auto& [x, z] : {std::pair{0.2, 0.2}, {3.7, 0.6}, {0.4, 2.9}})
        EXPECT_TRUE(alike(picture.at(x / 4, z / 3), sequential_colour((1.5 * x + 2.7 + 1.25 * z) / 12))) << x;
    EXPECT_TRUE(alike(picture.at(0.9, 0.9), grey(1)));
}

TEST_F(Picture, ShowsThreeSlicesThroughTheMiddleToOneScale) {
    plot_solution(png, in_block);
    const std::array panels{Png(png, 0.15), Png(png, 0.5), Png(png, 0.8)};
    const std::array<Point, 3> sides{{{4, 2}, {4, 3}, {2, 3}}};
    const std::array at_a_tenth{0.6 + 0.3 + 1.875, 0.6 + 1.5 + 0.375, 3 + 0.3 + 0.375};
    for (int panel = 0; panel < 3; ++panel) {
        EXPECT_NEAR(panels[panel].frame.width, 100 * sides[panel].x, 1);
        EXPECT_NEAR(panels[panel].frame.height, 100 * sides[panel].y, 1);
        EXPECT_TRUE(alike(panels[panel].at(0.1, 0.1), sequential_colour(at_a_tenth[panel] / 12))) << panel;
    }
}

TEST_F(Picture, EnlargesTheCutAcrossALongBar) {
    plot_levels(png, Tessellation::uniform({0, 100}, {0, 2}, {0, 1}, 1, 2), "",
                {{.axis = 0, .at = 1}, {.axis = 1, .at = 1}});
    const Box cut = Png(png, 0.12).frame;
    EXPECT_NEAR(cut.width, 200, 1);
    EXPECT_NEAR(cut.height, 100, 1);
}

TEST_F(Picture, RefusesASliceThatShowsNothing) {
    const auto gap = Tessellation::from_maps({{0, 3}, {0, 1}, {0, 1}}, {"0.0"}, 2);
    for (const Slice slice : {Slice{0, 1.5}, {0, 3.1}, {2, -0.1}, {1, not_a_number}, {3, 0.5}})
        EXPECT_THROW(plot_levels(png, gap, "", {slice}), InputError) << slice.axis << ", " << slice.at;
    EXPECT_THROW(plot_levels(png, notched, "", {{2, 0}}), InputError);
    EXPECT_TRUE(folder.names().empty());
    EXPECT_EQ(Section::through_middle(gap, 0).caption(), "x = 0.5");
}

TEST_F(Picture, TakesTheFinerTileWhereASliceRunsBetweenTwo) {
    EXPECT_EQ(Section(block, 2, 2).tiles().map(), "00\n10\n");
    EXPECT_EQ(Section(block, 2, 3).tiles().map(), "0.\n00\n");
    EXPECT_EQ(Section(block, 0, 3).tiles().map(), "00\n10\n");
}

TEST_F(Picture, IsACurveInOneDimensionWithGapsAtTheHolesAndEveryPeak) {
    GridFunction u(Tessellation::from_maps({{0, 4}}, {"00.0"}, 4000), [](double x) { return x; });
    u.values_at({0, 0, 0})[2001] = 6;
    plot_solution(png, u);
    const Png picture(png);
    const auto crossings = [&](double value) {
        const double y = (value + 0.3) / 6.6;  // With a margin of a twentieth.
        return picture.runs_along(y, [](double /*x*/, Colour seen) { return seen.blue > seen.red + 0.2; });
    };
    using testing::DoubleNear;
    EXPECT_THAT(crossings(1.3), testing::ElementsAre(DoubleNear(0.125, 0.004), DoubleNear(1.3 / 4, 0.004)));
    EXPECT_THAT(crossings(2.6), testing::ElementsAre(DoubleNear(0.125, 0.004)));
    EXPECT_THAT(crossings(3.8), testing::ElementsAre(DoubleNear(0.125, 0.004), DoubleNear(3.8 / 4, 0.004)));
}

TEST_F(Picture, DrawsLevelsInOneDimensionAsStepsClearOfTheFrame) {
    plot_levels(png, Tessellation::from_maps({{0, 4}}, {"02.0"}, 2));
    const Png picture(png);
    for (const auto& [x, level] : {std::pair{0.6, 0}, {1.4, 2}, {3.6, 0}})
        EXPECT_TRUE(alike(picture.at(x / 4, (level + 0.1) / 2.2), series_colour(0))) << x;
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
        for (const Range range : {Range{-size, size}, {size, size}, {size, size * (1 + 1e-10)}, {}}) {
            const Axis axis = Axis::linear(range);
            const auto ticks = axis.ticks(8);
            EXPECT_GE(ticks.size(), 3U) << size;
            for (const Tick& tick : ticks) EXPECT_NEAR(axis.fraction(std::stod(tick.label)), tick.fraction, 1e-4);
        }
    }
}

TEST(Axis, HasAtLeastTwoTicksHoweverShortItIs) {
    Canvas canvas;
    for (const double pixels : {20, 45, 90}) {
        const Frame frame(canvas, {0, 0, pixels, pixels});
        for (const Range range : {Range{0, 0.0475}, {0.13, 0.97}, {1000.13, 1000.24}, {-3e-9, 1e-9}, {5, 5}}) {
            EXPECT_GE(frame.x_ticks(Axis::linear(range)).size(), 2U) << pixels << ", " << range.low;
            EXPECT_GE(frame.y_ticks(Axis::linear(range)).size(), 2U) << pixels << ", " << range.low;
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

std::vector<double> coordinates_of(const SimplexMesh& mesh, int axis) {
    std::vector<double> values;
    for (const Position& point : mesh.points) values.push_back(point[axis]);
    return values;
}

TEST_F(Picture, OfAChannelHasAllItsMachNumbersAndSuctionUpwards) {
    for (const int dimension : {2, 3}) {
        const SimplexMesh ramp = ramp_mesh(dimension, 1);
        plot_flow(folder / "ramp.png", ramp, coordinates_of(ramp, 1), coordinates_of(ramp, 0), {"ramp"}, "ramp");
        const Png panel(folder / "ramp.png");
        EXPECT_NEAR(panel.frame.width / panel.frame.height, 1.5, 0.01);
        for (const double y : {0.25, 0.55, 0.95}) EXPECT_TRUE(alike(panel.at(0.7, y), sequential_colour(y))) << y;
        EXPECT_TRUE(alike(panel.at(0.95, 0.05), grey(1))) << "under the ramp";

        // The pressure rises with x, so its curve falls.
        const Png chart(folder / "ramp.png", 0.8);
        const auto on_curve = [](double /*x*/, Colour colour) { return colour.blue - colour.red > 0.3; };
        EXPECT_THAT(chart.runs_along(0.8, on_curve), testing::ElementsAre(testing::DoubleNear(0.18, 0.02)));
    }
}

TEST_F(Picture, OfAnAirfoilShowsItsSurroundingsOnly) {
    const SimplexMesh mesh = naca_mesh(1);
    plot_flow(folder / "naca.png", mesh, coordinates_of(mesh, 0), coordinates_of(mesh, 1), {"airfoil"}, "");
    const Png panel(folder / "naca.png");
    EXPECT_TRUE(alike(panel.at(0.4, 0.5), grey(1)));
    EXPECT_TRUE(alike(panel.at(0.4, 0.6), sequential_colour(0.4)));
}

TEST_F(Picture, OfAFlowHasNoIsolineAlongTheRipplesOfAUniformStream) {
    const SimplexMesh mesh = ramp_mesh(2, 1);
    std::vector<double> mach;
    for (const Position& point : mesh.points) {
        const double x = point[0];
        mach.push_back(x < 0.45 ? 2 : x < 1.05 ? 2 + 0.005 * std::cos(10 * M_PI * x) : 1.6);
    }
    plot_flow(folder / "ramp.png", mesh, mach, mach, {}, "");
    const auto is_line = [](double x, Colour colour) { return x < 0.65 && colour.green < 0.7; };
    EXPECT_THAT(Png(folder / "ramp.png").runs_along(0.6, is_line), testing::IsEmpty());
}

TEST_F(Picture, OfAFlowNeedsKnownMarkersAndAllValuesButNoBodyOrFiniteOnes) {
    const SimplexMesh mesh = ramp_mesh(2, 1);
    const std::vector<double> values(mesh.points.size(), not_a_number);
    EXPECT_THROW(plot_flow(folder / "a.svg", mesh, values, values, {"roof"}, ""), InputError);
    EXPECT_THROW(plot_flow(folder / "a.svg", mesh, values, {}, {"ramp"}, ""), InputError);
    plot_flow(folder / "b.svg", mesh, values, values, {}, "");
    plot_flow(folder / "c.svg", mesh, values, values, {"ramp"}, "");
    EXPECT_THAT(folder.names(), testing::ElementsAre("b.svg", "c.svg"));
}

TEST(FlowSection, CutsAWingAtHalfItsSpanWhicheverAxisIsUp) {
    SimplexMesh wing = wing_mesh(1);
    for (const int up : {1, 2}) {
        const FlowSection section(wing, coordinates_of(wing, 3 - up), coordinates_of(wing, 0), {"wing"}, up);
        Range x;
        for (const auto& [ends, faces_up] : section.body) {
            EXPECT_EQ(faces_up, ends[0].y + ends[1].y > 0);
            EXPECT_NEAR(ends[0].mach, 0.75, 1e-12);
            EXPECT_NEAR(ends[0].pressure_coefficient, ends[0].x, 1e-12);
            for (const auto& end : ends) x.add(end.x);
        }
        EXPECT_NEAR(x.low, 0.75 / std::sqrt(3.0), 1e-12);
        EXPECT_NEAR(x.high - x.low, 0.78, 1e-12);
        for (Position& point : wing.points) std::swap(point[1], point[2]);
    }
}

}  // namespace
}  // namespace lumr
