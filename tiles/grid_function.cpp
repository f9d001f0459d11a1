#include <lumr/tiles/grid_function.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/domain/sides.hpp>

namespace lumr {
namespace {

struct Sample {
    double value;
    double slope;  ///< For each cell.
};

/// Interpolates `value(0) ... value(cells)` at `s`: linearly, plus the smaller of two nearby curvatures if they agree
/// in sign. Smooth data get third order; a kink or a steep layer gets no overshoot.
template <class Value>
Sample on_line(const Value& value, int cells, double s) {
    const int cell = std::clamp(static_cast<int>(s), 0, cells - 1);
    const double t = s - cell;
    const auto curvature = [&](int i) { return value(i - 1) - 2 * value(i) + value(i + 1); };
    const int first = std::max(1, std::min(cell, cells - 2));
    const double a = curvature(first);
    const double b = curvature(std::min(first + 1, cells - 1));
    const double limited = (a > 0) != (b > 0) ? 0 : std::abs(a) < std::abs(b) ? a : b;
    return {(1 - t) * value(cell) + t * value(cell + 1) - t * (1 - t) / 2 * limited,
            value(cell + 1) - value(cell) + (t - 0.5) * limited};
}

}  // namespace

GridFunction::GridFunction(const Tessellation& tessellation) : GridFunction(tessellation, tessellation.tiles(), {}) {}

GridFunction::GridFunction(Tessellation tessellation, std::vector<TileId> held, Communicator communicator)
    : tessellation_(std::move(tessellation)),
      held_(std::move(held)),
      communicator_(std::move(communicator)),
      offsets_(tessellation_.levels().size(), -1) {
    std::size_t size = 0;
    for (const TileId id : held_) {
        const std::size_t count = point_count(tessellation_.grid(id).cells);
        offsets_[tessellation_.index(id)] = static_cast<std::int64_t>(size);
        size += count;
    }
    require_memory(static_cast<double>(size) * sizeof(double), "a grid function", "use fewer tiles, cells or levels");
    values_.resize(size);
}

GridFunction::GridFunction(const Tessellation& tessellation, const Coefficient& function) : GridFunction(tessellation) {
    for (const TileId id : held_) {
        for_each_band_of_points(tessellation_.grid(id), [&](const Points& band, std::size_t first) {
            function.evaluate(band.x, band.y, values(id).subspan(first, band.size()));
        });
    }
}

bool GridFunction::holds(TileId id) const {
    return tessellation_.has(id) && offsets_[tessellation_.index(id)] >= 0;
}

std::pair<std::size_t, std::size_t> GridFunction::extent(TileId id) const {
    const std::size_t count = point_count(tessellation_.grid(id).cells);
    if (!holds(id))
        throw InputError(fmt::format("another rank holds the tile in column {}, row {}", id.column, id.row));
    return {offsets_[tessellation_.index(id)], count};
}

std::span<const double> GridFunction::values(TileId id) const {
    const auto [offset, count] = extent(id);
    return {&values_[offset], count};
}

std::span<double> GridFunction::values(TileId id) {
    const auto [offset, count] = extent(id);
    return {&values_[offset], count};
}

std::array<double, 3> GridFunction::interpolate(double x, double y) const {
    const auto id = tessellation_.locate({x, y});
    if (!id) throw InputError(fmt::format("the point ({}, {}) is outside the domain", x, y));
    std::vector<std::array<double, 3>> found;
    if (holds(*id)) {
        const TileGrid grid = tessellation_.grid(*id);
        const auto u = values(*id);
        const auto across_rows = [&](double Sample::*part) {
            const auto in_row = [&](int j) {
                const auto value = [&](int i) { return u[index_in(grid.cells, {i, j})]; };
                return on_line(value, grid.cells.x, (x - grid.low.x) / grid.hx()).*part;
            };
            return on_line(in_row, grid.cells.y, (y - grid.low.y) / grid.hy());
        };
        const Sample level = across_rows(&Sample::value);
        found.push_back({level.value, across_rows(&Sample::slope).value / grid.hx(), level.slope / grid.hy()});
    }
    return gather_all(communicator_, found).at(0);
}

double GridFunction::at(double x, double y) const {
    return interpolate(x, y)[0];
}

Gradient GridFunction::gradient(double x, double y) const {
    const auto found = interpolate(x, y);
    return {found[1], found[2]};
}

}  // namespace lumr
