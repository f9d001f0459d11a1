#include <lumr/io/pictures/flow_section.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <set>

#include <lumr/core/error.hpp>
#include <lumr/io/pictures/axis.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

std::set<SimplexMesh::Face> faces_of_markers(const SimplexMesh& mesh, const std::vector<std::string>& names) {
    std::set<SimplexMesh::Face> faces;
    for (const std::string& name : names) {
        const auto marker = std::ranges::find(mesh.markers, name, &SimplexMesh::Marker::name);
        if (marker == mesh.markers.end()) throw InputError(fmt::format("the mesh has no marker '{}'", name));
        for (const SimplexMesh::Face& face : marker->faces) faces.insert(sorted_face(face, mesh.dimension));
    }
    return faces;
}

double middle_of_body(const SimplexMesh& mesh, const std::set<SimplexMesh::Face>& body, int axis) {
    Range range;
    for (const SimplexMesh::Face& face : body) {
        for (int k = 0; k < mesh.dimension; ++k) range.add(mesh.points[face[k]][axis]);
    }
    if (body.empty()) {
        for (const Position& point : mesh.points) range.add(point[axis]);
    }
    return std::lerp(range.low, range.high, 0.5);
}

}  // namespace

FlowSection::FlowSection(const SimplexMesh& mesh, std::span<const double> mach,
                         std::span<const double> pressure_coefficient, const std::vector<std::string>& body_markers,
                         int upward_axis)
    : span_axis(max_axes - upward_axis) {
    if (mach.size() != mesh.points.size() || pressure_coefficient.size() != mesh.points.size())
        throw InputError("a flow's picture needs a Mach number and a pressure at each point of the mesh");
    if (upward_axis < 1 || upward_axis >= mesh.dimension)
        throw InputError("the upward axis is y, or in three dimensions y or z");
    const std::set<SimplexMesh::Face> body_faces = faces_of_markers(mesh, body_markers);
    span_position = middle_of_body(mesh, body_faces, span_axis);

    const auto height = [&](int point) { return mesh.points[point][span_axis] - span_position; };
    const auto between = [&](int a, int b, double share) {
        return Sample{std::lerp(mesh.points[a][0], mesh.points[b][0], share),
                      std::lerp(mesh.points[a][upward_axis], mesh.points[b][upward_axis], share),
                      std::lerp(mach[a], mach[b], share),
                      std::lerp(pressure_coefficient[a], pressure_coefficient[b], share)};
    };
    // What the plane has of a cell or a face. Of four crossings, the first three and the last three are triangles.
    const auto cut = [&](std::span<const int> corners) {
        std::vector<Sample> samples;
        for (const int a : corners) {
            if (mesh.dimension == 2) samples.push_back(between(a, a, 0));
            for (const int b : corners) {
                if (height(a) < 0 && height(b) >= 0)
                    samples.push_back(between(a, b, height(a) / (height(a) - height(b))));
            }
        }
        return samples;
    };

    const int corners = mesh.dimension + 1;
    for (const SimplexMesh::Cell& cell : mesh.cells) {
        const std::vector<Sample> piece = cut(std::span(cell).first(corners));
        if (piece.empty()) continue;
        for (std::size_t k = 2; k < piece.size(); ++k) triangles.push_back({piece[k - 2], piece[k - 1], piece[k]});
        for (int opposite = 0; opposite < corners; ++opposite) {
            const SimplexMesh::Face face = face_opposite(cell, opposite, mesh.dimension);
            if (!body_faces.contains(face)) continue;
            const std::vector<Sample> ends = cut(std::span(face).first(mesh.dimension));
            const Position into_gas = simplex_of(mesh, cell).gradients()[opposite];
            if (!ends.empty()) body.push_back({{ends[0], ends[1]}, into_gas[upward_axis] >= 0});
        }
    }
}

}  // namespace lumr
