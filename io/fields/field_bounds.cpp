#include <lumr/io/fields/field_bounds.hpp>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

/// A file's coordinates are often single precision, so an edge this near to a grid line, in cells, is meant to be on
/// it.
constexpr double near_enough = 1e-4;

/// Of the edges but the first and the last: one that is on no grid line, and if possible the middle one.
std::optional<double> edge_between_lines(std::span<const double> edges, std::span<const double> lines) {
    const std::size_t count = edges.size() - 2;
    for (std::size_t turn = 0; turn < count; ++turn) {
        const double* edge = &edges[1 + (count / 2 + turn) % count];
        const auto next = std::upper_bound(lines.begin() + 1, lines.end() - 1, *edge);
        const double narrowest = std::min({edge[0] - edge[-1], edge[1] - edge[0], next[0] - next[-1]});
        if (std::min(*next - *edge, *edge - next[-1]) > near_enough * narrowest) return *edge;
    }
    return std::nullopt;
}

}  // namespace

features::Bounds bounds_of_field(const PlacedField& field, const features::Box& box) {
    features::Bounds bounds;
    Extent all;
    Extent met;
    for (int axis = 0; axis < std::ssize(field.grid.edges); ++axis) {
        const std::vector<double>& edges = field.grid.edges[axis];
        const auto cell_at = [&](double at) {
            return std::upper_bound(edges.begin() + 1, edges.end() - 1, at) - edges.begin() - 1;
        };
        const features::Interval span = box.inside(axis);
        all.high[axis] = std::ssize(edges) - 2;
        met.low[axis] = cell_at(span.low);
        met.high[axis] = cell_at(span.high);
        if (!box.spans(axis)) continue;
        const std::array ends{box.along[axis].low, box.along[axis].high};
        const std::span<const double> lines = box.lines[axis].empty() ? std::span<const double>(ends) : box.lines[axis];
        const auto plane = edge_between_lines(std::span(edges).subspan(met.low[axis], met.points(axis) + 1), lines);
        if (!plane) continue;
        bounds.jumps.axes |= only(axis);
        bounds.jumps.zone[axis] = {edges[met.low[axis] + 1], edges[met.high[axis]]};
        bounds.jumps.plane[axis] = plane;
        bounds.jumps.steepest = axis;
    }
    const features::Interval whole = hull(features::Interval{field.summary.min, field.summary.max},
                                          field.mark && std::isfinite(*field.mark) ? *field.mark : field.summary.min);
    constexpr std::int64_t worth_reading = 256;
    if (met.point_count() > worth_reading) return {whole, {}, bounds.jumps};
    bounds.value = {features::infinity, -features::infinity};
    for_each_point(met, [&](const Index& cell) {
        const double value = field.grid.values[all.index_of(cell)];
        bounds.value = hull(bounds.value, std::isnan(value) ? whole : value);
    });
    if (met.point_count() == 2) bounds.jumps.flatness = 1;
    return bounds.value.is_point() ? features::Bounds{bounds.value} : bounds;
}

}  // namespace lumr
