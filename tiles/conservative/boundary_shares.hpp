// What a condition on the derivative gives to the conservative scheme's balances.
#pragma once

#include <array>
#include <functional>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// The heat that enters one corner of a boundary face is `load - transfer * u`.
struct BoundaryShare {
    double transfer = 0;
    double load = 0;
};
using BoundaryShares = std::array<BoundaryShare, FaceShape::most_corners>;

/// Whether a face with this rule has any, unless it is cut: it is neither fixed nor insulated.
bool has_shares(const Boundary& boundary, Boundary::Rule rule);
using ShareVisit = std::function<void(int entry, const BoundaryShares& shares)>;

/// Visits each entry that gives any to the corners of a face.
void for_each_share(const Model& model, const Face& face, const FaceShape& shape, const ShareVisit& visit);
/// Their sums.
BoundaryShares all_shares(const Model& model, const Face& face, const FaceShape& shape);

/// What b carries out through a face under conservative advection, whatever its condition.
BoundaryShares carried_shares(const Model& model, const FaceShape& face);

/// The same for the inflows among the model's laws, linearised at the u of the tile's nodes.
void for_each_inflow(const Model& model, const Face& face, const FaceShape& shape,
                     const std::function<double(const Index& node)>& u, const ShareVisit& visit);
/// All three kinds.
void for_each_flow(const Model& model, const Face& face, const FaceShape& shape,
                   const std::function<double(const Index& node)>& u, const ShareVisit& visit);

/// Calls `visit(face, shape, shift)` for a block's faces on the boundary. `shift` leads from a node of the face's tile
/// to the same node counted from the block's first.
template <class Visit>
void for_each_boundary_face(const Model& model, const CellBlock& block, const Visit& visit) {
    block.for_each_boundary_stretch([&](const Index& tile, Side side, const Extent& faces, const Index& first) {
        const UniformGrid grid = model.tessellation.grid_at(tile);
        for_each_point(faces, [&](const Index& at) {
            visit(Face{tile, side, at}, FaceShape(grid, side, at), first - block.nodes().low);
        });
    });
}

/// The component of k across a face, just behind its middle.
double conductivity_behind(const Model& model, const FaceShape& face);

}  // namespace lumr
