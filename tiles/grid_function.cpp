#include <lumr/tiles/grid_function.hpp>

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/core/transport.hpp>
#include <lumr/tiles/sides.hpp>

namespace lumr {
namespace {

std::size_t point_count(Counts cells) {
    return index_in(cells, {cells.x, cells.y}) + 1;
}

/// Interpolates `value(0) ... value(cells)` at `s`: linearly, plus the smaller of two nearby curvatures if they agree
/// in sign. Smooth data get third order; a kink or a steep layer gets no overshoot.
template <class Value>
double interpolate(const Value& value, int cells, double s) {
    const int cell = std::clamp(static_cast<int>(s), 0, cells - 1);
    const double t = s - cell;
    const auto curvature = [&](int i) { return value(i - 1) - 2 * value(i) + value(i + 1); };
    const int first = std::max(1, std::min(cell, cells - 2));
    const double a = curvature(first);
    const double b = curvature(std::min(first + 1, cells - 1));
    const double limited = (a > 0) != (b > 0) ? 0 : std::abs(a) < std::abs(b) ? a : b;
    return (1 - t) * value(cell) + t * value(cell + 1) - t * (1 - t) / 2 * limited;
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
    values_.resize(size);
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

double GridFunction::at(double x, double y) const {
    const auto id = tessellation_.locate({x, y});
    if (!id) throw InputError(fmt::format("the point ({}, {}) is outside the domain", x, y));
    std::vector<double> found;
    if (holds(*id)) {
        const TileGrid grid = tessellation_.grid(*id);
        const auto u = values(*id);
        const auto along_row = [&](int j) {
            const auto value = [&](int i) { return u[index_in(grid.cells, {i, j})]; };
            return interpolate(value, grid.cells.x, (x - grid.low.x) / grid.hx());
        };
        found.push_back(interpolate(along_row, grid.cells.y, (y - grid.low.y) / grid.hy()));
    }
    return gather_all(communicator_, found).at(0);
}

}  // namespace lumr
