// Unstructured meshes like those of Vassilevski, Numer. Linear Algebra Appl. 11 (2004), section 5. Each has the number
// of tetrahedra that is asked for or a few more, and the one marker "boundary". The same seed gives the same mesh.
#pragma once

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// The unit cube in cells of about one size: the coarsest mesh of Table I.
[[nodiscard]] SimplexMesh cube_mesh(int cells = 1744, unsigned seed = 1);

/// The unit cube without [0, 0.5]^3, finer towards the re-entrant corner and its three edges, as in Table IV. The
/// paper's cells are stretched along those edges, and these are not.
[[nodiscard]] SimplexMesh notched_cube_mesh(int cells, unsigned seed = 1);

}  // namespace lumr
