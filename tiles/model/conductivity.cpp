#include <lumr/tiles/model/conductivity.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {
namespace {

/// The part of a cell that takes a point just off a line: far from the origin too, by more than a formula would put
/// down to rounding.
double just_off(double coordinate, double spacing) {
    return std::max(1e-7, 16 * std::numeric_limits<double>::epsilon() * std::abs(coordinate) / spacing);
}

}  // namespace

double conductivity_behind(const Conductivity& k, const TileGrid& grid, Side side, int s) {
    const Node cell = cell_behind(side, s, grid.cells);
    return across(side, k)(grid.x(cell.i + 0.5), grid.y(cell.j + 0.5));
}

double conductivity_at(const Conductivity& k, const TileGrid& grid, Side side, int s, Point point) {
    const Point middle = point_on(side, s + 0.5, grid);
    Points near;
    near.add({point.x + just_off(point.x, grid.hx()) * (middle.x - point.x - outward(side).i * grid.hx()),
              point.y + just_off(point.y, grid.hy()) * (middle.y - point.y - outward(side).j * grid.hy())});
    return sample_positive(across(side, k), near)[0];
}

}  // namespace lumr
