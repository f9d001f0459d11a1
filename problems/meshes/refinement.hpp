// Uniform refinement of a mesh.
#pragma once

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// Halves every edge, which cuts a triangle into 4 and a tetrahedron into 8. The old points keep their numbers, and the
/// markers their places.
[[nodiscard]] SimplexMesh refined(const SimplexMesh& mesh);

}  // namespace lumr
