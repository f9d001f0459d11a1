// ILU is only as good as the order of its unknowns, and a mesh generator's order may be any.
#pragma once

#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr::euler {

struct OrderedMesh {
    SimplexMesh mesh;
    std::vector<int> new_number;  ///< For each point of the original.
};

/// Numbers the points by reverse Cuthill-McKee. On airfoils and wings that saves up to a fifth of the iterations, and
/// more than to number them downstream.
OrderedMesh with_banded_points(const SimplexMesh& mesh);

}  // namespace lumr::euler
