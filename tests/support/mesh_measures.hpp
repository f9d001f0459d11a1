// What a mesh promises, and its measures, found without the library's own geometry.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr::test {

/// Of the first `dimension + 1` points, by the rule of Sarrus.
inline double oriented_volume(const SimplexMesh& mesh, const SimplexMesh::Cell& cell) {
    double e[3][3] = {{}, {}, {0, 0, 1}};
    for (int k = 0; k < mesh.dimension; ++k) {
        for (int axis = 0; axis < 3; ++axis)
            e[k][axis] = mesh.points.at(cell[k + 1])[axis] - mesh.points.at(cell[0])[axis];
    }
    double sum = 0;
    for (int k = 0; k < 3; ++k)
        sum += e[0][k] * (e[1][(k + 1) % 3] * e[2][(k + 2) % 3] - e[1][(k + 2) % 3] * e[2][(k + 1) % 3]);
    return sum / (mesh.dimension == 3 ? 6 : 2);
}

inline double total_volume(const SimplexMesh& mesh) {
    double sum = 0;
    for (const auto& cell : mesh.cells) sum += std::abs(oriented_volume(mesh, cell));
    return sum;
}

/// Calls `visit(corners)` with the positions of each face of a marker. An edge has its last point twice.
template <class Visit>
void for_each_marked(const SimplexMesh& mesh, const std::string& name, Visit visit) {
    const auto& marker =
        mesh.markers.at(std::ranges::find(mesh.markers, name, &SimplexMesh::Marker::name) - mesh.markers.begin());
    for (const auto& face : marker.faces)
        visit(std::array{mesh.points[face[0]], mesh.points[face[1]], mesh.points[face[mesh.dimension - 1]]});
}

/// A length in two dimensions. In three, by Heron's formula.
inline double marked_area(const SimplexMesh& mesh, const std::string& name) {
    double sum = 0;
    for_each_marked(mesh, name, [&](const std::array<Position, 3>& p) {
        const auto side = [&](int k, int l) {
            return std::hypot(p[k][0] - p[l][0], p[k][1] - p[l][1], p[k][2] - p[l][2]);
        };
        const double s = (side(0, 1) + side(1, 2) + side(2, 0)) / 2;
        sum += mesh.dimension == 2 ? s : std::sqrt(s * (s - side(0, 1)) * (s - side(1, 2)) * (s - side(2, 0)));
    });
    return sum;
}

/// Empty if the mesh keeps all. Each face must have a cell on both sides, or a cell and a marker.
inline std::string broken_promise(const SimplexMesh& mesh) {
    struct Sides {
        int front = 0;
        int back = 0;
        int marks = 0;
    };
    const int dimension = mesh.dimension;
    std::map<long, Sides> faces;
    const auto sides_of = [&](SimplexMesh::Cell& points) -> Sides& {
        for (int k = 1; k < dimension; ++k) {
            for (int l = 0; l < k; ++l) {
                if (points[l] > points[k]) std::swap(points[l], points[k]);
            }
        }
        long key = 0;
        for (int k = 0; k < dimension; ++k) key = key * std::ssize(mesh.points) + points[k];
        return faces[key];
    };
    std::vector<char> used(mesh.points.size());
    for (const auto& cell : mesh.cells) {
        if (dimension == 2 && cell[3] != 0) return "a triangle has a fourth corner";
        for (int k = 0; k <= dimension; ++k) {
            used.at(cell[k]) = 1;
            SimplexMesh::Cell turned = cell;
            std::swap(turned[k], turned[dimension]);
            Sides& sides = sides_of(turned);
            const double volume = oriented_volume(mesh, turned);
            if (!std::isnormal(volume)) return "a cell is flat";
            ++(volume > 0 ? sides.front : sides.back);
        }
    }
    if (std::ranges::count(used, 0) > 0) return "a point is unused";
    for (const auto& marker : mesh.markers) {
        for (const auto& [a, b, c] : marker.faces) {
            if (dimension == 2 && c != 0) return "an edge has a third corner";
            SimplexMesh::Cell points{a, b, c};
            ++sides_of(points).marks;
        }
    }
    for (const auto& [key, sides] : faces) {
        if (sides.front > 1 || sides.back > 1) return "cells overlap";
        if (sides.marks > 1 || sides.front + sides.back + sides.marks != 2) return "the markers are not the boundary";
    }
    return "";
}

}  // namespace lumr::test
