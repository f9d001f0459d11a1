// Unstructured meshes of domains whose sides are all across an axis.
//
// The cell that is largest for its place is cut through its longest edge, at a random point near the middle, and so on
// until there are enough. Then the points move to where their cells are better shaped.
#pragma once

#include <functional>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// Of the domain that `coarse` fills, with `cells` cells or a few more, whose edges are in proportion to `size`. The
/// same seed gives the same mesh. Its one marker is "boundary".
[[nodiscard]] SimplexMesh irregular_mesh(SimplexMesh coarse, int cells,
                                         const std::function<double(const Position&)>& size, unsigned seed);

}  // namespace lumr
