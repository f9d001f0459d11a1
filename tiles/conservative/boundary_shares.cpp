#include <lumr/tiles/conservative/boundary_shares.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/tiles/model/conductivity.hpp>
#include <lumr/tiles/model/link.hpp>

namespace lumr {
namespace {

/// Of the cell behind a segment, along the boundary.
double tilt_along(const Model& model, const Segment& segment) {
    const Equation& equation = model.problem.equation;
    const Coefficient& b = is_vertical(segment.side) ? equation.b.y : equation.b.x;
    if (b.constant() == 0.0) return 0;
    const TileGrid grid = model.tessellation.grid(segment.tile);
    const Node cell = cell_behind(segment.side, segment.index, grid.cells);
    const double x = grid.x(cell.i + 0.5);
    const double y = grid.y(cell.j + 0.5);
    const double h = spacing_along(segment.side, grid);
    const double k = across(ends_of(segment.side)[0], equation.k)(x, y);
    return cell_link(model.convection, k / h, b(x, y), equation.c(x, y) * h).tilt;
}

/// The shares if each end took half of the segment.
std::array<BoundaryShare, 2> halves_of(const Model& model, const Segment& segment) {
    const auto [tile, side, index] = segment;
    const TileGrid grid = model.tessellation.grid(tile);
    const double k = conductivity_behind(model.problem.equation.k, grid, side, index);
    // The data are taken at the quarter points, never at an end where they may jump or be singular.
    std::array<BoundaryShare, 2> at{};
    for (int end = 0; end < 2; ++end) {
        const Point point = point_on(side, index + 0.25 + 0.5 * end, grid);
        const RobinForm form = model.boundary.form(segment, point, k);
        if (form.a == 0) {
            throw InputError(
                fmt::format("{}: a is 0 at ({:.9g}, {:.9g}) but not beside it; use `value` where u is given",
                            model.boundary.entries()[model.boundary.entry_on(segment)].label, point.x, point.y));
        }
        const double weight = spacing_along(side, grid) / 2 * k / form.a;
        at[end] = {weight * form.b, weight * form.c};
    }
    // Extending them to the ends keeps linear solutions exact, unless that would turn the sign of a transfer term.
    const BoundaryShare slope{(at[1].transfer - at[0].transfer) / 2, (at[1].load - at[0].load) / 2};
    if (std::abs(slope.transfer) > std::min(std::abs(at[0].transfer), std::abs(at[1].transfer))) return at;
    return {{{at[0].transfer - slope.transfer, at[0].load - slope.load},
             {at[1].transfer + slope.transfer, at[1].load + slope.load}}};
}

}  // namespace

std::array<BoundaryShare, 2> boundary_shares(const Model& model, const Segment& segment) {
    const auto [low, high] = halves_of(model, segment);
    const double tilt = tilt_along(model, segment);
    return {{{low.transfer * (1 - tilt), low.load * (1 - tilt)}, {high.transfer * (1 + tilt), high.load * (1 + tilt)}}};
}

}  // namespace lumr
