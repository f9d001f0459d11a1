#include <lumr/tiles/domain/sampling.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

/// Visits the points that lie `shift` cells beyond these nodes, in bands that stay in the cache: rows, or whole planes.
void for_each_band(const UniformGrid& grid, const Extent& nodes, double shift,
                   const std::function<void(const Points&, std::size_t first)>& visit) {
    constexpr std::int64_t usual_points = 1024;
    Points lines;
    for (int axis = 0; axis < grid.dimension; ++axis) {
        for (std::int64_t i = 0; i < nodes.points(axis); ++i)
            lines.along[axis].push_back(grid.line(axis, static_cast<double>(i) + shift));
    }
    const Index size{nodes.points(0), std::max<std::int64_t>(1, usual_points / nodes.points(0)),
                     std::max<std::int64_t>(1, usual_points / (nodes.points(0) * nodes.points(1)))};
    Points band;
    for_each_part({{}, nodes.high + Index{1, 1, 1}}, size, [&](const Extent& part) {
        PointArrays some;
        for (int axis = 0; axis < grid.dimension; ++axis)
            some.along[axis] = std::span(lines.along[axis]).subspan(part.low[axis], part.cells(axis));
        band.assign_grid(some);
        visit(band, nodes.index_of(part.low));
    });
}

}  // namespace

void Points::assign_grid(const PointArrays& lines) {
    std::size_t count = 1;
    for (int axis = 0; axis < lines.dimension(); ++axis) count *= lines.along[axis].size();
    std::size_t run = 1;  // Of points with the same coordinate.
    for (int axis = 0; axis < max_axes; run *= lines.along[axis++].size()) {
        along[axis].resize(axis < lines.dimension() ? count : 0);
        for (auto next = along[axis].begin(); next != along[axis].end();) {
            if (axis == 0) next = std::ranges::copy(lines.along[0], next).out;
            for (std::size_t i = 0; axis > 0 && i < lines.along[axis].size(); ++i)
                next = std::fill_n(next, run, lines.along[axis][i]);
        }
    }
}

void for_each_band_of_centres(const UniformGrid& grid, const std::function<void(const Points&)>& visit) {
    for_each_band(grid, nodes_of(grid).all_cells(), 0.5,
                  [&](const Points& band, std::size_t /*first*/) { visit(band); });
}

void for_each_band_of_points(const UniformGrid& grid,
                             const std::function<void(const Points&, std::size_t first)>& visit) {
    for_each_band(grid, nodes_of(grid), 0, visit);
}

SomeCells some_cells(const Tessellation& tessellation) {
    constexpr std::int64_t lines = 8;
    const int dimension = tessellation.dimension();
    SomeCells cells;
    const auto add = [&](const Index& place, const Position& shares) {
        const UniformGrid grid = tessellation.grid_at(place);
        Index cell{};
        for (int axis = 0; axis < dimension; ++axis) {
            cell[axis] = static_cast<std::int64_t>(shares[axis] * static_cast<double>(grid.cells[axis]));
            cells.sizes.along[axis].push_back(grid.spacing(axis));
        }
        cells.centres.add(grid.point(cell, 0.5), dimension);
    };
    Extent lattice;
    std::fill_n(lattice.high.begin(), dimension, lines - 1);
    for_each_point(lattice, [&](const Index& point) {
        Index place{};
        Position shares{};
        for (int axis = 0; axis < dimension; ++axis) {
            const std::int64_t sixteenths = (2 * point[axis] + 1) * tessellation.tile_counts()[axis];
            place[axis] = sixteenths / (2 * lines);
            shares[axis] = static_cast<double>(sixteenths % (2 * lines)) / (2 * lines);
        }
        if (tessellation.has_tile_at(place)) add(place, shares);
    });
    if (cells.centres.size() == 0) add(tessellation.places().front(), {0.5, 0.5, 0.5});
    return cells;
}

void sample(const Coefficient& coefficient, const Points& points, std::vector<double>& values) {
    values.resize(points.size());
    if (!values.empty()) coefficient.evaluate(points.arrays(), values);
}

std::vector<double> sample(const Coefficient& coefficient, const Points& points) {
    std::vector<double> values;
    sample(coefficient, points, values);
    return values;
}

void require_positive(const Coefficient& k, const Points& points, std::span<const double> values) {
    const auto bad = std::ranges::find_if(values, [](double value) { return value <= 0; });
    if (bad == values.end()) return;
    const auto p = bad - values.begin();
    throw InputError(fmt::format("{} is {:.6g} at {}; k must be positive everywhere", k.label(), *bad,
                                 in_words(points[p], points.arrays().dimension())));
}

std::vector<double> sample_positive(const Coefficient& k, const Points& points) {
    auto values = sample(k, points);
    require_positive(k, points, values);
    return values;
}

}  // namespace lumr
