// Whether a mesh from elsewhere keeps the promises of `SimplexMesh`.
#pragma once

#include <optional>
#include <string>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

struct MeshFault {
    std::string cause;               ///< It speaks of "this element" or "this face".
    std::optional<int> marker = {};  ///< Of a face. Without one, the fault is a cell's.
    int number = 0;                  ///< Of the cell, or of the face within its marker.
};

/// The first flat cell, overlap of neighbours, or mismatch of markers and boundary. All corners must be points of the
/// mesh. Unused points pass, and so do cells that overlap without sharing a face.
[[nodiscard]] std::optional<MeshFault> first_fault(const SimplexMesh& mesh);

}  // namespace lumr
