// The control volumes of a vertex-centred scheme. That of a point is bounded by the midpoints of its edges and the
// centres of its faces and cells:
//
//              k
//             / \            m  midpoint of an edge
//            m   m           c  centre of the triangle
//           / `c' \          i  a point, and j and k its neighbours
//          /   |   \         The line from c to the lowest m is this triangle's
//         i----m----j        part of the face between i and j.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>
#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr::euler {

/// Its normals point outwards, each as long as its face is large. They add up to 0, so a uniform flow stays uniform.
struct ControlVolume {
    /// The face that it shares with a neighbour.
    struct Link {
        int to = 0;
        Position normal = {};
        /// The gradient of w at the point is the sum over its links of this times (w[to] - w[point]).
        Position gradient_weight = {};
    };
    /// Its share of one face of the mesh's boundary.
    struct Facet {
        int marker = 0;
        Position normal = {};
    };

    Position point = {};
    double volume = 0;
    std::vector<Link> links = {};  ///< In the order of `to`.
    std::vector<Facet> facets = {};
};

/// One for each point of the mesh.
using MedianDual = std::vector<ControlVolume>;

/// In a loop over points, fewer are not worth handing to a thread.
inline constexpr std::size_t points_per_task = 256;

MedianDual median_dual(const SimplexMesh& mesh);

/// A matrix with an entry for each point and each link.
SparseMatrix point_graph(const MedianDual& dual);

}  // namespace lumr::euler
