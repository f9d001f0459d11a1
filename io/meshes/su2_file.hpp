// Meshes in the text format of SU2, which Gmsh writes too: one zone of triangles, quadrilaterals or tetrahedra.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// Cuts each quadrilateral in two, and drops the points that no element has. A bad file throws an `InputError` that
/// gives `name`, the line and the cause.
[[nodiscard]] SimplexMesh parse_su2(std::string_view bytes, const std::string& name);

/// Throws `ResourceError` if the file cannot be read, or has more than 256 MiB.
[[nodiscard]] SimplexMesh read_su2(const std::filesystem::path& path);

}  // namespace lumr
