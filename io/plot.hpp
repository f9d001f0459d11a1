// Pictures of a solve, as PNG or SVG files by their extension.
//
// A domain is drawn to scale unless it is very slender, with its tiles outlined and its holes blank. It is sampled once
// for each pixel, so a file stays small however many points and tiles there are. A grid function must hold every
// tile. Another extension throws `InputError`, and a file that cannot be written `ResourceError`.
#pragma once

#include <filesystem>
#include <string_view>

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

/// The relative residual against the iterations.
void plot_history(const std::filesystem::path& path, const Report& report, std::string_view title = {});

}  // namespace lumr
