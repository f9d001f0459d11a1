// A mesh of triangles or tetrahedra, for the companion papers' models.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <lumr/tiles/axes.hpp>

namespace lumr {

struct SimplexMesh {
    using Cell = std::array<int, 4>;  ///< The numbers of its `dimension + 1` corners, in any order. The rest is 0.
    using Face = std::array<int, 3>;  ///< Likewise, of its `dimension` corners.

    /// A named part of the boundary.
    struct Marker {
        std::string name;
        std::vector<Face> faces;
    };

    int dimension = 2;
    std::vector<Position> points = {};  ///< Each belongs to a cell. In two dimensions z is 0.
    std::vector<Cell> cells = {};       ///< None is flat.
    std::vector<Marker> markers = {};   ///< Each face on the boundary is in exactly one, and no other face is in any.
};

}  // namespace lumr
