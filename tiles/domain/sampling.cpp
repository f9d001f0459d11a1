#include <lumr/tiles/domain/sampling.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// Visits `count` points that lie `shift` cells beyond the grid's lines, in bands that stay in the cache.
void for_each_band(const TileGrid& grid, Counts count, double shift,
                   const std::function<void(const Points&, std::size_t first)>& visit) {
    std::vector<double> xs(count.x);
    std::vector<double> ys;
    for (int i = 0; i < count.x; ++i) xs[i] = grid.x(i + shift);
    Points band;
    for (int j = 0; j < count.y; ++j) {
        ys.push_back(grid.y(j + shift));
        if (xs.size() * ys.size() < 512 && j + 1 < count.y) continue;
        band.assign_grid(xs, ys);
        visit(band, (j + 1 - ys.size()) * xs.size());
        ys.clear();
    }
}

}  // namespace

void Points::assign_grid(std::span<const double> xs, std::span<const double> ys) {
    x.resize(xs.size() * ys.size());
    y.resize(x.size());
    for (std::size_t j = 0; j < ys.size(); ++j) {
        std::ranges::copy(xs, &x[j * xs.size()]);
        std::fill_n(&y[j * xs.size()], xs.size(), ys[j]);
    }
}

void for_each_band_of_centres(const TileGrid& grid, const std::function<void(const Points&)>& visit) {
    for_each_band(grid, grid.cells, 0.5, [&](const Points& band, std::size_t /*first*/) { visit(band); });
}

void for_each_band_of_points(const TileGrid& grid, const std::function<void(const Points&, std::size_t first)>& visit) {
    for_each_band(grid, {grid.cells.x + 1, grid.cells.y + 1}, 0, visit);
}

SomeCells some_cells(const Tessellation& tessellation) {
    constexpr int lines = 8;
    SomeCells cells;
    const auto add = [&](TileId id, double share_x, double share_y) {
        const TileGrid grid = tessellation.grid(id);
        cells.centres.add(
            {grid.x(std::floor(share_x * grid.cells.x) + 0.5), grid.y(std::floor(share_y * grid.cells.y) + 0.5)});
        cells.sizes.add({grid.hx(), grid.hy()});
    };
    for (int j = 0; j < lines; ++j) {
        for (int i = 0; i < lines; ++i) {
            const double column = (i + 0.5) / lines * tessellation.columns();
            const double row = (j + 0.5) / lines * tessellation.rows();
            const TileId id{static_cast<int>(column), static_cast<int>(row)};
            if (tessellation.has(id)) add(id, column - id.column, row - id.row);
        }
    }
    if (cells.centres.size() == 0) add(tessellation.tiles().front(), 0.5, 0.5);
    return cells;
}

void sample(const Coefficient& coefficient, const Points& points, std::vector<double>& values) {
    values.resize(points.size());
    if (!values.empty()) coefficient.evaluate(points.x, points.y, values);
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
    throw InputError(fmt::format("{} is {:.6g} at ({:.9g}, {:.9g}); k must be positive everywhere", k.label(), *bad,
                                 points.x[p], points.y[p]));
}

std::vector<double> sample_positive(const Coefficient& k, const Points& points) {
    auto values = sample(k, points);
    require_positive(k, points, values);
    return values;
}

}  // namespace lumr
