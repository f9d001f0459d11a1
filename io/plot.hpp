// Pictures of a solve, as PNG or SVG files by their extension.
//
// A domain is drawn to scale unless it is very slender, with its tiles outlined and its holes blank. It is sampled once
// for each pixel, so a file stays small however many points and tiles there are. Each function throws as
// `check_picture_path` does, and needs a grid function that holds every tile.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <lumr/io/chart.hpp>
#include <lumr/solvers/report.hpp>
#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// u in colours, bilinear between the grid points; magenta where it is not finite.
void plot_solution(const std::filesystem::path& path, const GridFunction& u, std::string_view title = {});

/// u - exact at the grid points: red where u is too large, blue where it is too small.
void plot_error(const std::filesystem::path& path, const GridFunction& u, const Coefficient& exact,
                std::string_view title = {});

/// Each tile in the colour of its level.
void plot_levels(const std::filesystem::path& path, const Tessellation& tessellation, std::string_view title = {});

/// A chart of residuals against iterations, for `add_history` to fill and `save_chart` to draw.
[[nodiscard]] LineChart history_chart(std::string title);
void add_history(LineChart& chart, std::string name, const Report& report);

}  // namespace lumr
