#include <lumr/tiles/conductivity.hpp>

#include <lumr/tiles/sampling.hpp>

namespace lumr {

double conductivity_behind(const Conductivity& k, const TileGrid& grid, Side side, int s) {
    const Node cell = cell_behind(side, s, grid.cells);
    return across(side, k)(grid.x(cell.i + 0.5), grid.y(cell.j + 0.5));
}

double conductivity_at(const Conductivity& k, const TileGrid& grid, Side side, int s, Point point) {
    const Point middle = point_on(side, s + 0.5, grid);
    Points near;
    near.add({point.x + 1e-7 * (middle.x - point.x - outward(side).i * grid.hx()),
              point.y + 1e-7 * (middle.y - point.y - outward(side).j * grid.hy())});
    return sample_positive(across(side, k), near)[0];
}

}  // namespace lumr
