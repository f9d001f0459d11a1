#include <lumr/tiles/phantom/tile.hpp>

#include <algorithm>

#include <lumr/core/kernels/simd.hpp>

namespace lumr {
namespace {

StencilView view_of(const Stencil& stencil, const std::vector<double>& row_sums) {
    return {stencil.points.x,    stencil.points.y,     stencil.center.data(), stencil.west.data(),
            stencil.east.data(), stencil.south.data(), stencil.north.data(),  row_sums.data()};
}

}  // namespace

/// Calls `visit(nodes)` on the owned nodes, a few hundred at a time.
template <class Visit>
void Tile::in_bands(const Visit& visit) const {
    std::vector<Node> nodes;
    for (int j = 0; j < points.y; ++j) {
        for (int i = 0; i < points.x; ++i) {
            if (owns({i, j})) nodes.push_back({i, j});
        }
        if (nodes.size() < 512 && j + 1 < points.y) continue;
        visit(nodes);
        nodes.clear();
    }
}

Tile::Tile(const TileShape& shape, const Differences& differences)
    : TileShape(shape),
      stencil_(points),
      row_sums_(stencil_.size()),
      buffer_(static_cast<std::size_t>(stride()) * (grid.cells.y + 3)) {
    const Counts cells = grid.cells;
    for (const Side side : all_sides) sides_[static_cast<int>(side)].resize(length_of(side, cells) + 1);
    if (yields_corner) stencil_.set_row(0, cells.y, {.center = 1});
    for (int j = 0; j <= cells.y; ++j) {
        for (int i = j == cells.y ? 0 : cells.x; i <= cells.x; ++i) {
            if (!owns({i, j})) phantoms_.push_back({i, j});
        }
    }
    in_bands([&](const std::vector<Node>& nodes) {
        const auto rows = differences.rows(*this, nodes, Differences::Grid::fine);
        for (std::size_t p = 0; p < nodes.size(); ++p) adopt(nodes[p], rows[p]);
    });
}

void Tile::adopt(Node node, const DifferenceRow& row) {
    stencil_.set_row(node.i, node.j, row.star);
    row_sums_[index(node)] = row.sum;
    scales_.include({.definite = row.sum >= 0});
    if (row.kind == DifferenceRow::Kind::pde) {
        const double scale = row.star.center - row.sum + std::abs(row.sum);
        scales_.include({scale, scale});
    }
    for (const Side side : all_sides) {
        if (!lies_on(side, node, grid.cells)) continue;
        sides_[static_cast<int>(side)][steps_along(side, node)] = row;
        if (row.kind == DifferenceRow::Kind::pde) phantoms_.push_back(node + outward(side));
    }
    if (row.kind != DifferenceRow::Kind::derivative) return;
    for (const Side inward : all_sides) {
        const double coupling = row.star.toward(inward);
        if (coupling != 0) curvatures_.push_back({node, outward(inward), -coupling / 2});
    }
}

void Tile::diagonal(std::span<double> out) const {
    std::ranges::copy(stencil_.center, out.begin());
    for (const Curvature& derivative : curvatures_) out[index(derivative.node)] = 0;
}

void Tile::load(const Differences& differences, std::span<double> out) const {
    std::fill_n(out.begin(), size(), 0.0);
    in_bands([&](const std::vector<Node>& nodes) {
        const auto loads = differences.loads(*this, nodes);
        for (std::size_t p = 0; p < nodes.size(); ++p) out[index(nodes[p])] = loads[p];
    });
}

void Tile::fill(std::span<const double> own, std::span<const double> phantom_values) const {
    for (int j = 0; j < points.y; ++j) std::copy_n(&own[index({0, j})], points.x, &buffer_[buffer_index({0, j})]);
    for (std::size_t p = 0; p < phantoms_.size(); ++p) buffer_[buffer_index(phantoms_[p])] = phantom_values[p];
}

void Tile::apply(std::span<double> out) const {
    kernels().stencil(view_of(stencil_, row_sums_), &buffer_[buffer_index({0, 0})], stride(), out.data());
    for (const auto& [node, inward, weight] : curvatures_) {
        const double middle = buffered(node + inward);
        out[index(node)] += weight * ((buffered(node) - middle) + (buffered(node + inward + inward) - middle));
    }
    if (yields_corner) out[index({0, grid.cells.y})] = 0;
}

}  // namespace lumr
