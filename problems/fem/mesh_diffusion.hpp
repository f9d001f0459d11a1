// -div(rho grad u) = f on any mesh of triangles or tetrahedra, with u = 0 on its boundary, by linear elements.
#pragma once

#include <functional>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>
#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

struct MeshDiffusion {
    using Function = std::function<double(Position)>;

    Function rho = [](Position) { return 1.0; };     ///< Taken at each cell's barycentre.
    Function source = [](Position) { return 1.0; };  ///< Taken at the unknowns, so it may be singular on the boundary.

    /// The unknowns are the points that are in no marker, in the mesh's order.
    struct System {
        SparseMatrix matrix;  ///< With an entry for each edge between them.
        std::vector<double> load;
        std::vector<Position> points;
    };
    [[nodiscard]] System assemble(const SimplexMesh& mesh) const;
};

}  // namespace lumr
