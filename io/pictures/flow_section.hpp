// The plane of a flow that its picture shows: a mesh of triangles itself, or a cut through one of tetrahedra.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

struct FlowSection {
    struct Sample {
        double x;
        double y;  ///< Along the upward axis.
        double mach;
        double pressure_coefficient;
    };
    struct WallEdge {
        std::array<Sample, 2> ends;
        bool faces_up;  ///< Whether the gas is above it.
    };

    /// The cut is across the axis that is neither x nor upward, through the middle of the body, or of the mesh if there
    /// is none. Throws `InputError` for an unknown marker, or unless there is one value for each point.
    FlowSection(const SimplexMesh& mesh, std::span<const double> mach, std::span<const double> pressure_coefficient,
                const std::vector<std::string>& body_markers, int upward_axis);

    int span_axis;
    double span_position = 0;
    std::vector<std::array<Sample, 3>> triangles;
    std::vector<WallEdge> body;
};

}  // namespace lumr
