// Pictures of a solve, as PNG or SVG files by their extension.
//
// A domain is drawn to scale unless it is very slender, with its tiles outlined and its holes blank. One in three
// dimensions is drawn in slices, and one in one dimension as a curve. It is sampled once for each pixel, so a file
// stays small however many points and tiles there are. A grid function must hold every tile. Another extension throws
// `InputError`, and a file that cannot be written `ResourceError`.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include <lumr/solvers/solution.hpp>
#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// A plane across an axis, which counts from 0 for x. Where none is given, three go through the domain's centre of
/// mass.
struct Slice {
    int axis = 2;
    double at = 0;
};

/// Throws the `InputError` that drawing these would: if the domain is not in three dimensions, or one misses it.
void check_slices(const Tessellation& domain, const std::vector<Slice>& slices);

/// u in colours, multilinear between the grid points, with an isotherm at each value that the colour bar names. Magenta
/// where it is not finite.
void plot_solution(const std::filesystem::path& path, const GridFunction& u, std::string_view title = {},
                   const std::vector<Slice>& slices = {});

/// The same for a transient solution, beside its probes and outflows against time, if it has several output times.
/// Without probes, the extremes of u stand in. Throws `InputError` for a steady solution.
void plot_series(const std::filesystem::path& path, const Solution& solution, std::string_view title = {},
                 const std::vector<Slice>& slices = {});

/// u - exact at the grid points: red where u is too large, blue where it is too small. An exact solution that reads
/// the time must be given `at_time`.
void plot_error(const std::filesystem::path& path, const GridFunction& u, const Coefficient& exact,
                std::string_view title = {}, const std::vector<Slice>& slices = {});

/// Each tile in the colour of its level.
void plot_levels(const std::filesystem::path& path, const Tessellation& tessellation, std::string_view title = {},
                 const std::vector<Slice>& slices = {});

/// The relative residual against the iterations; in a steady nonlinear solve, against those of Newton's method.
void plot_history(const std::filesystem::path& path, const Report& report, std::string_view title = {});

}  // namespace lumr
