#include <lumr/problems/meshes/mesh_faults.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>

#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

std::string face_in_words(const SimplexMesh& mesh, const FaceOfCell& face) {
    return fmt::format("the {} of points {}", mesh.dimension == 3 ? "face" : "edge",
                       fmt::join(std::span(face.corners).first(mesh.dimension), ", "));
}

/// Tells apart the two sides of a face.
bool cell_is_in_front(const SimplexMesh& mesh, const FaceOfCell& face) {
    SimplexMesh::Cell cell{face.corners[0], face.corners[1], face.corners[2]};
    cell[mesh.dimension] = face.opposite;
    return simplex_of(mesh, cell).signed_volume() > 0;
}

std::optional<MeshFault> first_overlap(const SimplexMesh& mesh, const std::vector<FaceOfCell>& faces) {
    for (std::size_t k = 1; k < faces.size(); ++k) {
        if (faces[k].corners != faces[k - 1].corners) continue;
        const bool third = k > 1 && faces[k].corners == faces[k - 2].corners;
        if (third || cell_is_in_front(mesh, faces[k]) == cell_is_in_front(mesh, faces[k - 1])) {
            return MeshFault{.cause = fmt::format("this element overlaps another at {}; it is repeated, or the mesh is "
                                                  "folded there",
                                                  face_in_words(mesh, faces[k])),
                             .number = faces[k].cell};
        }
    }
    return std::nullopt;
}

std::optional<MeshFault> first_wrong_mark(const SimplexMesh& mesh, const std::vector<FaceOfCell>& faces) {
    const auto has = [&](std::size_t k, const SimplexMesh::Face& face) {
        return k < faces.size() && faces[k].corners == face;
    };
    std::vector<const SimplexMesh::Marker*> marked_by(faces.size());
    for (int m = 0; m < std::ssize(mesh.markers); ++m) {
        const SimplexMesh::Marker& marker = mesh.markers[m];
        for (int f = 0; f < std::ssize(marker.faces); ++f) {
            const auto fault = [&](const std::string& cause) {
                return MeshFault{fmt::format("this face of marker '{}' {}", marker.name, cause), m, f};
            };
            const SimplexMesh::Face face = sorted_face(marker.faces[f], mesh.dimension);
            const std::size_t k = std::ranges::lower_bound(faces, face, {}, &FaceOfCell::corners) - faces.begin();
            if (!has(k, face)) return fault("is no face of any element");
            if (has(k + 1, face)) return fault("lies between two elements, not on the boundary");
            const SimplexMesh::Marker*& owner = marked_by[k];
            if (owner != nullptr) return fault(fmt::format("is already in marker '{}'", owner->name));
            owner = &marker;
        }
    }
    for (std::size_t k = 0; k < faces.size(); ++k) {
        if (marked_by[k] != nullptr || has(k + 1, faces[k].corners) || (k > 0 && has(k - 1, faces[k].corners)))
            continue;
        return MeshFault{.cause = fmt::format("this element has {} on the boundary, but in no marker; mark the whole "
                                              "boundary (in Gmsh, by physical groups), and merge repeated points",
                                              face_in_words(mesh, faces[k])),
                         .number = faces[k].cell};
    }
    return std::nullopt;
}

}  // namespace

std::optional<MeshFault> first_fault(const SimplexMesh& mesh) {
    for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
        if (!simplex_of(mesh, mesh.cells[cell]).is_flat()) continue;
        return MeshFault{.cause = mesh.dimension == 3 ? "this element is flat: its corners lie in one plane"
                                                      : "this element is flat: its corners lie on one line",
                         .number = cell};
    }
    const std::vector<FaceOfCell> faces = faces_of_cells(mesh);
    if (auto overlap = first_overlap(mesh, faces)) return overlap;
    return first_wrong_mark(mesh, faces);
}

}  // namespace lumr
