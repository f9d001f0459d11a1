// Values at the points of a mesh, in a file that ParaView opens.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

struct PointData {
    std::string name;
    int components;              ///< ParaView takes 3 for a vector, also in a plane.
    std::vector<double> values;  ///< The components of one point, then those of the next.
};

/// Writes VTK's XML format if the name ends in .vtu, and otherwise VTKHDF, as result files have it. The file appears
/// whole or not at all. Throws `ResourceError` if it cannot be written, and `InputError` for data of the wrong length,
/// or with a name that is empty, repeated, or has a slash, a full stop or a control character.
void save_mesh_result(const std::filesystem::path& path, const SimplexMesh& mesh, const std::vector<PointData>& data);

}  // namespace lumr
