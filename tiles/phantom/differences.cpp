#include <lumr/tiles/phantom/differences.hpp>

#include <cmath>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/link.hpp>
#include <lumr/tiles/phantom/segments.hpp>

namespace lumr {
namespace {

/// 1 for a size of order one, else the nearest power of ten.
double unit_of(double size) {
    return size > 1. / 16 && size < 16 ? 1 : std::pow(10, std::round(std::log10(size)));
}

/// The geometric mean of the smaller conductivity, over one cell of each tile.
double typical_conductivity(const Tessellation& tessellation, const Conductivity& k) {
    Points points;
    for (const TileId id : tessellation.tiles()) {
        const TileGrid grid = tessellation.grid(id);
        points.add({grid.x(0.5), grid.y(0.5)});
    }
    const auto kx = sample_positive(k.x, points);
    const auto ky = sample_positive(k.y, points);
    double sum = 0;
    for (std::size_t p = 0; p < points.size(); ++p) sum += std::log(std::min(kx[p], ky[p]));
    return std::exp(sum / static_cast<double>(points.size()));
}

double extent_of(const Tessellation& tessellation) {
    const auto& x = tessellation.x_lines();
    const auto& y = tessellation.y_lines();
    return std::max(x.back() - x.front(), y.back() - y.front());
}

Points positions(const TileShape& tile, const std::vector<Node>& nodes) {
    Points points;
    for (const Node node : nodes) points.add(point_at(node, tile.grid));
    return points;
}

/// Takes `at_boundary(node)` where `on_boundary(node)`, and the other results from one call of `inside(nodes)`.
template <class Test, class AtBoundary, class Inside>
auto by_kind(const std::vector<Node>& nodes, const Test& on_boundary, const AtBoundary& at_boundary,
             const Inside& inside) {
    std::vector<Node> inner;
    for (const Node node : nodes) {
        if (!on_boundary(node)) inner.push_back(node);
    }
    const auto inner_results = inside(inner);
    std::remove_const_t<decltype(inner_results)> results;
    results.reserve(nodes.size());
    std::size_t next = 0;
    for (const Node node : nodes) {
        results.push_back(next < inner.size() && inner[next] == node ? inner_results[next++] : at_boundary(node));
    }
    return results;
}

}  // namespace

Differences::Differences(const Model& model)
    : tessellation_(model.tessellation),
      equation_(model.problem.equation),
      boundary_(model.boundary),
      floating_(model.floating),
      nodal_source_(model.nodal_source),
      convection_(model.convection),
      corner_weights_(model),
      k_unit_(unit_of(typical_conductivity(tessellation_, equation_.k))),
      length_unit_(unit_of(extent_of(tessellation_))) {}

/// The segments whose conditions make a node's equation, which is their mean; none for the PDE. At a corner a fixed
/// value wins, and otherwise the left or right side.
std::vector<Segment> Differences::conditions_at(const TileShape& tile, Node node) const {
    const Counts cells = tile.grid.cells;
    if (node.i > 0 && node.i < cells.x && node.j > 0 && node.j < cells.y) return {};
    auto segments = segments_touching(tessellation_, tile.id, node);
    if (const auto fixed = fixing(boundary_, segments)) return {*fixed};
    if (segments.empty() || segments[0].side == segments[1].side) return segments;
    // A re-entrant corner has no normal, but it has four neighbours. Imposing either side's derivative there would
    // cost accuracy in the whole domain.
    if (segments[0].tile != segments[1].tile) return {};
    std::erase_if(segments, [](const Segment& segment) { return !is_vertical(segment.side); });
    return segments;
}

RobinForm Differences::normalised_form(const Segment& segment, Point point) const {
    const auto kind = boundary_.entries()[boundary_.entry_on(segment)].kind;
    double conductivity = 1;
    if (kind == BoundaryCondition::Kind::flux || kind == BoundaryCondition::Kind::transfer) {
        conductivity =
            conductivity_at(equation_.k, tessellation_.grid(segment.tile), segment.side, segment.index, point);
    }
    const RobinForm form = boundary_.form(boundary_.rule_on(segment), position_of(point), conductivity);
    const double size = std::max(std::abs(form.a) / length_unit_, std::abs(form.b));
    const double divisor = form.a < 0 ? -size : size;  // One sign for all, so that a mean cannot cancel.
    return {form.a / divisor, form.b / divisor, form.c / divisor};
}

/// The distance from a node to the next. Across a tile line it is the neighbour's width over this tile's count, so
/// that phantom points fall on the neighbour's grid lines even if its width differs.
double Differences::step(const TileShape& tile, Node node, Side toward, Grid grid) const {
    const int cells = is_vertical(toward) ? tile.grid.cells.x : tile.grid.cells.y;
    const bool crosses = (is_vertical(toward) ? node.i : node.j) == (is_high(toward) ? cells : 0);
    const TileId over = crosses ? neighbour(tile.id, toward) : tile.id;
    const auto& lines = is_vertical(toward) ? tessellation_.x_lines() : tessellation_.y_lines();
    const int interval = is_vertical(toward) ? over.column : over.row;
    return (lines[interval + 1] - lines[interval]) / (grid == Grid::fine ? cells : 1);
}

std::vector<LinkedPoint> Differences::linked_points(const TileShape& tile, const std::vector<Node>& nodes,
                                                    Grid grid) const {
    const Points points = positions(tile, nodes);
    const std::array b{sample(equation_.b.x, points), sample(equation_.b.y, points)};
    std::vector<LinkedPoint> linked(nodes.size());
    for (std::size_t p = 0; p < nodes.size(); ++p) {
        linked[p].at = {points.along[0][p], points.along[1][p]};
        linked[p].velocity = {b[0][p], b[1][p]};
    }
    for (const Side side : all_sides) {
        const double direction = is_high(side) ? 1 : -1;
        Points midpoints = points;
        auto& along = midpoints.along[axis_of(side)];
        for (std::size_t p = 0; p < nodes.size(); ++p) along[p] += direction * step(tile, nodes[p], side, grid) / 2;
        const auto k = sample_positive(equation_.k[axis_of(side)], midpoints);
        for (std::size_t p = 0; p < nodes.size(); ++p) {
            const double h = step(tile, nodes[p], side, grid);
            const double mean_h = (h + step(tile, nodes[p], opposite(side), grid)) / 2;
            double velocity = direction * b[is_vertical(side) ? 0 : 1][p];
            if (convection_ == Convection::upwind) velocity *= mean_h / h;  // A one-sided difference spans h alone.
            linked[p].links[static_cast<int>(side)] = {h, k[p], link_weight(convection_, k[p] / h, velocity) / mean_h};
        }
    }
    return linked;
}

std::vector<DifferenceRow> Differences::pde_rows(const TileShape& tile, const std::vector<Node>& nodes,
                                                 Grid grid) const {
    auto linked = linked_points(tile, nodes, grid);
    const auto c = sample(equation_.c, positions(tile, nodes));
    const double factor = scale(tile);
    std::vector<DifferenceRow> rows(nodes.size());
    for (std::size_t p = 0; p < nodes.size(); ++p) {
        if (grid == Grid::fine) corner_weights_.adjust(linked[p]);
        DifferenceRow& row = rows[p];
        for (const Side side : all_sides) {
            const double weight = factor * linked[p].links[static_cast<int>(side)].weight;
            row.star.toward(side) = -weight;
            (is_vertical(side) ? row.center_along_x : row.center_along_y) += weight;
        }
        row.sum = factor * c[p];
        row.star.center = row.center_along_x + row.center_along_y + row.sum;
        if (index_of(nodes[p]) == floating_.ground_node() && floating_.is_grounded(place_of(tile.id))) {
            row.sum += row.star.center;
            row.star.center *= 2;
        }
        row.center_along_x += factor * c[p];
        row.center_along_y += factor * c[p];
    }
    return rows;
}

DifferenceRow Differences::boundary_row(const TileShape& tile, Node node, Grid grid) const {
    const auto segments = conditions_at(tile, node);
    if (boundary_.is_fixed(segments[0])) return {.kind = DifferenceRow::Kind::fixed, .star = {.center = 1}, .sum = 1};
    Star star;
    double sum = 0;
    const auto count = static_cast<double>(segments.size());
    for (const Segment& segment : segments) {
        const RobinForm form = normalised_form(segment, point_at(node, tile.grid));
        const Side inward = opposite(segment.side);
        const double slope = form.a / step(tile, node, inward, grid);
        star.center += (slope + form.b) / count;
        star.toward(inward) -= slope / count;
        sum += form.b / count;
    }
    return {.kind = DifferenceRow::Kind::derivative, .star = star, .sum = sum};
}

std::vector<DifferenceRow> Differences::rows(const TileShape& tile, const std::vector<Node>& nodes, Grid grid) const {
    return by_kind(
        nodes, [&](Node node) { return !conditions_at(tile, node).empty(); },
        [&](Node node) { return boundary_row(tile, node, grid); },
        [&](const std::vector<Node>& inner) { return pde_rows(tile, inner, grid); });
}

std::vector<double> Differences::loads(const TileShape& tile, const std::vector<Node>& nodes) const {
    const auto boundary_load = [&](Node node) {
        const auto segments = conditions_at(tile, node);
        if (boundary_.is_fixed(segments[0]))
            return boundary_.fixed_value(boundary_.entry_on(segments[0]), position_of(point_at(node, tile.grid)));
        double sum = 0;
        for (const Segment& segment : segments) sum += normalised_form(segment, point_at(node, tile.grid)).c;
        return sum / static_cast<double>(segments.size());
    };
    const auto sources = [&](const std::vector<Node>& inner) {
        auto f = sample(equation_.f, positions(tile, inner));
        for (std::size_t p = 0; nodal_source_ && p < f.size(); ++p)
            f[p] += nodal_source_->values(tile.id)[index_in(tile.grid.cells, inner[p])];
        for (double& value : f) value *= scale(tile);
        return f;
    };
    return by_kind(
        nodes, [&](Node node) { return !conditions_at(tile, node).empty(); }, boundary_load, sources);
}

}  // namespace lumr
