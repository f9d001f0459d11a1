// The picture of a compressible flow: the Mach number around a body, beside the pressure on it.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// The values are at the mesh's points. A body that is not much smaller than the mesh, as a channel's wall is, is shown
/// with all of it. In three dimensions the picture is of the plane of x and `upward_axis` through the body's middle.
/// Throws as `Canvas::save` does, and `InputError` for an unknown marker or values of the wrong length.
void plot_flow(const std::filesystem::path& path, const SimplexMesh& mesh, std::span<const double> mach,
               std::span<const double> pressure_coefficient, const std::vector<std::string>& body_markers,
               const std::string& title, int upward_axis = 1);

}  // namespace lumr
