#include <lumr/tiles/grid_function.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/plane.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

struct Sample {
    double value;
    double slope;  ///< For each cell.
};

/// Interpolates `value_at(0) ... value_at(cells)` at `s`: linearly, plus the smaller of two nearby curvatures if they
/// agree in sign. Smooth data get third order; a kink or a steep layer gets no overshoot.
template <class Value>
Sample on_line(const Value& value_at, int cells, double s) {
    const int cell = std::clamp(static_cast<int>(s), 0, cells - 1);
    const double t = s - cell;
    const int inner = std::max(1, std::min(cell, cells - 2));
    std::array<double, 4> nearest{};
    for (int i = inner - 1; i <= std::min(inner + 2, cells); ++i) nearest[i - inner + 1] = value_at(i);
    const auto value = [&](int i) { return nearest[i - inner + 1]; };
    const auto curvature = [&](int i) { return value(i - 1) - 2 * value(i) + value(i + 1); };
    const double a = curvature(inner);
    const double b = curvature(std::min(inner + 1, cells - 1));
    const double limited = (a > 0) != (b > 0) ? 0 : std::abs(a) < std::abs(b) ? a : b;
    return {(1 - t) * value(cell) + t * value(cell + 1) - t * (1 - t) / 2 * limited,
            value(cell + 1) - value(cell) + (t - 0.5) * limited};
}

/// Interpolates along the axes up to `axis`, one after another, through `node` along the later ones. Gives the slope
/// for each cell along `slope_axis`, if that is one of them.
double across_axes(const UniformGrid& grid, std::span<const double> u, const Position& point, int slope_axis, int axis,
                   Index node) {
    if (axis < 0) return u[grid.index_of(node)];
    const auto value = [&](int i) {
        node[axis] = i;
        return across_axes(grid, u, point, slope_axis, axis - 1, node);
    };
    const Sample sample =
        on_line(value, static_cast<int>(grid.cells[axis]), (point[axis] - grid.low[axis]) / grid.spacing(axis));
    return axis == slope_axis ? sample.slope : sample.value;
}

}  // namespace

GridFunction::GridFunction(std::vector<Index> held, Tessellation tessellation, Communicator communicator,
                           bool /*by_places*/)
    : tessellation_(std::move(tessellation)),
      places_(std::move(held)),
      communicator_(std::move(communicator)),
      offsets_(tessellation_.levels().size(), -1) {
    double points = 0;
    for (const Index& place : places_) points += static_cast<double>(tessellation_.grid_at(place).point_count());
    require_memory(points * sizeof(double), "a grid function", "use fewer tiles, cells or levels");
    std::size_t size = 0;
    for (const Index& place : places_) {
        offsets_[tessellation_.number_of(place)] = static_cast<std::int64_t>(size);
        size += tessellation_.grid_at(place).point_count();
    }
    values_.resize(size);
    if (tessellation_.dimension() == 2) tiles_ = ids_of(places_);
}

GridFunction GridFunction::on_places(Tessellation tessellation, std::vector<Index> held, Communicator communicator) {
    return {std::move(held), std::move(tessellation), std::move(communicator), true};
}

GridFunction::GridFunction(const Tessellation& tessellation)
    : GridFunction(on_places(tessellation, tessellation.places(), {})) {}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released.
GridFunction::GridFunction(Tessellation tessellation, std::vector<TileId> held, Communicator communicator)
    : GridFunction(on_places(std::move(tessellation), places_of(held), std::move(communicator))) {
    tessellation_.require_dimension(2);
}

GridFunction::GridFunction(const Tessellation& tessellation, const Coefficient& function) : GridFunction(tessellation) {
    for (const Index& place : places_) {
        for_each_band_of_points(tessellation_.grid_at(place), [&](const Points& band, std::size_t first) {
            function.evaluate(band.arrays(), values_at(place).subspan(first, band.size()));
        });
    }
}

bool GridFunction::holds_place(const Index& place) const {
    return tessellation_.has_tile_at(place) && offsets_[tessellation_.number_of(place)] >= 0;
}

std::pair<std::size_t, std::size_t> GridFunction::extent(const Index& place) const {
    const std::size_t count = tessellation_.grid_at(place).point_count();
    if (!holds_place(place)) {
        throw InputError(
            fmt::format("another rank holds the tile at place ({})", in_words(place, tessellation_.dimension(), ", ")));
    }
    return {offsets_[tessellation_.number_of(place)], count};
}

std::span<const double> GridFunction::values_at(const Index& place) const {
    const auto [offset, count] = extent(place);
    return {&values_[offset], count};
}

std::span<double> GridFunction::values_at(const Index& place) {
    const auto [offset, count] = extent(place);
    return {&values_[offset], count};
}

const std::vector<TileId>& GridFunction::tiles() const {
    tessellation_.require_dimension(2);
    return tiles_;
}

bool GridFunction::holds(TileId id) const {
    return tessellation_.has(id) && holds_place(place_of(id));
}

std::span<const double> GridFunction::values(TileId id) const {
    tessellation_.require_dimension(2);
    return values_at(place_of(id));
}

std::span<double> GridFunction::values(TileId id) {
    tessellation_.require_dimension(2);
    return values_at(place_of(id));
}

GridFunction::Interpolated GridFunction::interpolate(const Position& point, int dimension) const {
    tessellation_.require_dimension(dimension);
    const auto place = tessellation_.place_at(point);
    if (!place) throw InputError(fmt::format("the point {} is outside the domain", in_words(point, dimension, 0)));
    std::vector<Interpolated> found;
    if (holds_place(*place)) {
        const UniformGrid grid = tessellation_.grid_at(*place);
        const auto with_slope_along = [&](int axis) {
            return across_axes(grid, values_at(*place), point, axis, dimension - 1, {});
        };
        found.push_back({with_slope_along(max_axes), {}});
        for (int axis = 0; axis < dimension; ++axis)
            found[0].slopes[axis] = with_slope_along(axis) / grid.spacing(axis);
    }
    return gather_all(communicator_, found).at(0);
}

Gradient GridFunction::gradient(double x, double y) const {
    const Position slopes = interpolate({x, y, 0}, 2).slopes;
    return {slopes[0], slopes[1]};
}

Gradient3 GridFunction::gradient(double x, double y, double z) const {
    const Position slopes = interpolate({x, y, z}, 3).slopes;
    return {slopes[0], slopes[1], slopes[2]};
}

}  // namespace lumr
