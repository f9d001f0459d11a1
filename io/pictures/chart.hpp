// Line charts and bar charts, as PNG or SVG files.
//
// All text is drawn as it stands, and never read as markup. A file appears whole or not at all.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <lumr/io/pictures/axis.hpp>
#include <lumr/io/pictures/canvas.hpp>

namespace lumr {

/// An axis takes its range from the data.
struct ChartAxis {
    std::string label = {};
    Scale scale = Scale::linear;
    double margin = 0;      ///< The share of that range that a linear axis of a line chart adds at each end.
    bool reversed = false;  ///< Whether the values of a line chart fall along the axis.
};

/// Points joined in order. One that the axes cannot show (not finite, or not positive on a logarithmic axis) is a gap.
struct LineSeries {
    std::string name = {};  ///< For the legend, which leaves out series without a name.
    std::vector<double> x = {};
    std::vector<double> y = {};
    bool is_dashed = false;  ///< For one that may lie on top of another.
};

struct LineChart {
    std::string title = {};
    ChartAxis x = {};
    ChartAxis y = {};
    std::vector<LineSeries> series = {};
    std::optional<double> marked_x = {};  ///< Where a dashed line crosses the chart.
};

struct BarSeries {
    std::string name = {};
    std::vector<double> values = {};  ///< One for each group; NaN where the group has no such bar.
};

/// Groups side by side, each with one bar of every series.
struct BarChart {
    std::string title = {};
    std::string x_label = {};
    ChartAxis y = {};
    std::vector<std::string> groups = {};
    std::vector<BarSeries> series = {};
};

/// Of a chart that stands alone.
inline constexpr Box chart_box{0, 0, 640, 440};

/// As one part of a picture. The data fill the box, and the labels and the legend lie around it.
void draw_chart(Canvas& canvas, Box box, const LineChart& chart);

/// Throws as `Canvas::save` does, and `InputError` for a series whose lengths do not match.
void save_chart(const std::filesystem::path& path, const LineChart& chart);
void save_chart(const std::filesystem::path& path, const BarChart& chart);

}  // namespace lumr
