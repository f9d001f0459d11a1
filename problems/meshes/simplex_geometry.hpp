// Lengths, volumes and gradients on one triangle or tetrahedron.
#pragma once

#include <array>
#include <span>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

struct Simplex {
    int dimension = 2;
    std::array<Position, 4> corners = {};  ///< The first `dimension + 1` count.

    /// An area in two dimensions. Positive if the edges from the first corner are right-handed.
    [[nodiscard]] double signed_volume() const;
    [[nodiscard]] Position barycentre() const;
    /// For each corner, of the linear function that is 1 there and 0 at the others.
    [[nodiscard]] std::array<Position, 4> gradients() const;
    /// Whether the volume is no more than the rounding of the corners could make.
    [[nodiscard]] bool is_flat() const;
    /// The mean ratio of volume to edges: 1 for a regular simplex, and 0 for a flat one.
    [[nodiscard]] double quality() const;
};

[[nodiscard]] Simplex simplex_of(const SimplexMesh& mesh, const SimplexMesh::Cell& cell);

[[nodiscard]] double distance_between(const Position& a, const Position& b);

/// The mean of these points of the mesh.
[[nodiscard]] Position centre_of(const SimplexMesh& mesh, std::span<const int> points);

}  // namespace lumr
