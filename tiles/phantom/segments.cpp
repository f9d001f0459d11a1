#include <lumr/tiles/phantom/segments.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/domain/surroundings.hpp>

namespace lumr {
namespace {

/// The part of a cell that takes a point just off a line: far from the origin too, by more than a formula would put
/// down to rounding.
double just_off(double coordinate, double spacing) {
    return std::max(1e-7, 16 * std::numeric_limits<double>::epsilon() * std::abs(coordinate) / spacing);
}

}  // namespace

std::vector<Segment> segments_touching(const Tessellation& tessellation, TileId tile, Node node) {
    std::vector<Segment> segments;
    Surroundings(tessellation, place_of(tile), index_of(node)).for_each_boundary_face([&](const Face& face) {
        segments.push_back(segment_of(face));
    });
    return segments;
}

std::optional<Segment> fixing(const Boundary& boundary, const std::vector<Segment>& segments) {
    std::optional<Segment> latest;
    for (const Segment& segment : segments) {
        if (boundary.is_fixed(segment) && (!latest || boundary.entry_on(segment) > boundary.entry_on(*latest)))
            latest = segment;
    }
    return latest;
}

double conductivity_at(const Conductivity& k, const TileGrid& grid, Side side, int s, Point point) {
    const Point middle = point_on(side, s + 0.5, grid);
    Points near;
    near.add({point.x + just_off(point.x, grid.hx()) * (middle.x - point.x - outward(side).i * grid.hx()),
              point.y + just_off(point.y, grid.hy()) * (middle.y - point.y - outward(side).j * grid.hy())});
    return sample_positive(k[axis_of(side)], near)[0];
}

std::vector<double> outflow_by_differences(const GridFunction& u, const Conductivity& k, const Boundary& boundary) {
    std::vector<ExactSum> sums(boundary.entries().size());
    const auto add = [&](const Face& face, const FaceShape& /*shape*/) {
        const Segment segment = segment_of(face);
        const auto [tile, side, index] = segment;
        const TileGrid grid = u.tessellation().grid(tile);
        const auto on_segment = [&](Node inward) {
            const auto value = [&](int s) {
                return u.values(segment.tile)[index_in(grid.cells, node_on(segment.side, s, grid.cells) - inward)];
            };
            return (value(segment.index) + value(segment.index + 1)) / 2;
        };
        const Point middle = point_on(side, index + 0.5, grid);
        const double conductivity = conductivity_at(k, grid, side, index, middle);
        const RobinForm form = boundary.form(boundary.rule_on(face), position_of(middle), conductivity);
        const Node n = outward(side);
        // Where the condition gives du/dn, it is better than a difference.
        const double slope = form.a != 0 ? (form.c - form.b * on_segment({})) / form.a
                                         : (3 * on_segment({}) - 4 * on_segment(n) + on_segment(n + n)) /
                                               (2 * spacing_across(side, grid));
        sums[boundary.entry_on(segment)].add(-conductivity * slope * spacing_along(side, grid));
    };
    collectively(u.communicator(), [&] {
        for (const Index& tile : u.places()) boundary.for_each_face(tile, add);
    });
    return ExactSum::totals(sums, u.communicator());
}

}  // namespace lumr
