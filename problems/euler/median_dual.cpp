// All of the geometry follows from the gradients of the hat functions, which are 1 at one corner of a cell and 0 at the
// others. So it is the same for triangles and tetrahedra, and for any order of their corners.
#include <lumr/problems/euler/median_dual.hpp>

#include <algorithm>
#include <map>

#include <lumr/problems/euler/vector.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr::euler {
namespace {

ControlVolume::Link& link_to(int neighbour, ControlVolume& from) {
    const auto place = std::ranges::lower_bound(from.links, neighbour, {}, &ControlVolume::Link::to);
    return place != from.links.end() && place->to == neighbour ? *place : *from.links.insert(place, {.to = neighbour});
}

}  // namespace

MedianDual median_dual(const SimplexMesh& mesh) {
    const int corners = mesh.dimension + 1;
    std::map<SimplexMesh::Face, int> marker_of;
    for (int marker = 0; marker < std::ssize(mesh.markers); ++marker) {
        for (const auto& face : mesh.markers[marker].faces) marker_of[sorted_face(face, mesh.dimension)] = marker;
    }

    MedianDual dual;
    for (const Position& point : mesh.points) dual.push_back({.point = point});
    for (const SimplexMesh::Cell& cell : mesh.cells) {
        const Simplex simplex = simplex_of(mesh, cell);
        const double volume = std::abs(simplex.signed_volume());
        const auto hat_gradients = simplex.gradients();
        const double share = volume / corners;
        for (int i = 0; i < corners; ++i) {
            dual[cell[i]].volume += share;
            for (int j = 0; j < corners; ++j) {
                if (j == i) continue;
                ControlVolume::Link& link = link_to(cell[j], dual[cell[i]]);
                add_scaled(link.normal, share, difference(hat_gradients[j], hat_gradients[i]));
                add_scaled(link.gradient_weight, share, hat_gradients[j]);
            }
            const SimplexMesh::Face face = face_opposite(cell, i, mesh.dimension);
            const auto marked = marker_of.find(face);
            if (marked == marker_of.end()) continue;
            // The face's normal is -dimension * volume * gradient, and it has `dimension` corners to share it.
            for (int k = 0; k < mesh.dimension; ++k)
                dual[face[k]].facets.push_back({marked->second, scaled(-volume, hat_gradients[i])});
        }
    }
    // A point's gradient is the mean over its control volume, which is exact for a linear function.
    for (ControlVolume& around : dual) {
        for (auto& link : around.links) link.gradient_weight = scaled(1 / around.volume, link.gradient_weight);
    }
    return dual;
}

SparseMatrix point_graph(const MedianDual& dual) {
    const int size = static_cast<int>(dual.size());
    std::vector<SparseMatrix::Entry> entries;
    for (int point = 0; point < size; ++point) {
        entries.push_back({point, point, 1});
        for (const auto& link : dual[point].links) entries.push_back({point, link.to, 1});
    }
    return {size, size, entries};
}

}  // namespace lumr::euler
