// The boundary as finite differences see it: segment by segment, with k as its limit from within.
#pragma once

#include <optional>
#include <vector>

#include <lumr/tiles/domain/sides.hpp>
#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/boundary.hpp>

namespace lumr {

/// The segments that touch a node of a tile's closed grid: none, or two.
std::vector<Segment> segments_touching(const Tessellation& tessellation, TileId tile, Node node);
/// Of these, the fixed one with the latest entry, which gives the node its value.
std::optional<Segment> fixing(const Boundary& boundary, const std::vector<Segment>& segments);

/// The component of k across a segment, at a point of it but from within its cell: k may jump, or be singular, on the
/// boundary itself.
double conductivity_at(const Conductivity& k, const TileGrid& grid, Side side, int s, Point point);

/// For each entry of the boundary, the integral of -k du/dn, by one-sided differences of second order.
std::vector<double> outflow_by_differences(const GridFunction& u, const Conductivity& k, const Boundary& boundary);

}  // namespace lumr
