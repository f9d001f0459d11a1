// How the cells of a mesh fit together, and the steps that complete a mesh once it has its points and cells.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// A face as one cell has it.
struct FaceOfCell {
    SimplexMesh::Face corners;  ///< In rising order.
    int cell;
    int opposite;  ///< The cell's point that is not on the face.
};

/// With its corners in rising order, so that equal faces compare equal.
[[nodiscard]] SimplexMesh::Face sorted_face(SimplexMesh::Face face, int dimension);

/// The sorted face of all but one corner of a cell.
[[nodiscard]] SimplexMesh::Face face_opposite(const SimplexMesh::Cell& cell, int corner, int dimension);

/// Every face of every cell, ordered by corners and then by cell: the two sides of an inner face are neighbours.
[[nodiscard]] std::vector<FaceOfCell> faces_of_cells(const SimplexMesh& mesh);

/// Replaces the markers by these. Each face that only one cell has goes to the one that `name_at` gives for its centre.
void mark_boundary(SimplexMesh& mesh, const std::vector<std::string>& names,
                   const std::function<std::string(const Position&)>& name_at);

/// Drops the points that no cell has. The others keep their order.
void drop_unused_points(SimplexMesh& mesh);

/// A grid of cells whose corner (i, j) is at `place(i, j)`, each cut along the diagonal on which both rise. There are
/// no markers yet.
[[nodiscard]] SimplexMesh triangulated_grid(int columns, int rows, const std::function<Position(int i, int j)>& place);

/// Copies of a mesh of triangles at these z, with three tetrahedra between each triangle and its next copy. Point p of
/// copy k has the number k * section.points.size() + p. There are no markers yet.
[[nodiscard]] SimplexMesh extruded(const SimplexMesh& section, const std::vector<double>& heights);

}  // namespace lumr
