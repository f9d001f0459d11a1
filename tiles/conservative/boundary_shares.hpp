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
/// Calls `visit(entry, shares)` for each entry that gives any to the corners of a face.
void for_each_share(const Model& model, const Face& face, const FaceShape& shape,
                    const std::function<void(int, const BoundaryShares&)>& visit);
/// Their sums.
BoundaryShares all_shares(const Model& model, const Face& face, const FaceShape& shape);

/// The component of k across a face, just behind its middle.
double conductivity_behind(const Model& model, const FaceShape& face);

}  // namespace lumr
