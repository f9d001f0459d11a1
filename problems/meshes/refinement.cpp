#include <lumr/problems/meshes/refinement.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

/// Adds the middle of an edge to a mesh when it is first asked for.
class EdgeMiddles {
public:
    explicit EdgeMiddles(SimplexMesh& mesh) : mesh_(mesh) {}

    int operator()(int a, int b) {
        const auto [entry, is_new] = numbers_.try_emplace(std::minmax(a, b), static_cast<int>(mesh_.points.size()));
        if (is_new) mesh_.points.push_back(centre_of(mesh_, std::array{a, b}));
        return entry->second;
    }

private:
    SimplexMesh& mesh_;
    std::map<std::pair<int, int>, int> numbers_;
};

/// Of a line, a triangle or a tetrahedron with so many corners.
std::vector<SimplexMesh::Cell> children_of(const SimplexMesh::Cell& parent, int corners, const SimplexMesh& mesh,
                                           EdgeMiddles& middle) {
    // At each corner, a copy of half the size.
    std::vector<SimplexMesh::Cell> children(corners, parent);
    for (int k = 0; k < corners; ++k) {
        for (int l = 0; l < corners; ++l) {
            if (l != k) children[k][l] = middle(parent[k], parent[l]);
        }
    }
    const auto [a, b, c, d] = parent;
    if (corners == 3) children.push_back({middle(a, b), middle(b, c), middle(c, a)});
    if (corners == 4) {
        // An octahedron is left. Cutting it around its shortest diagonal keeps the shapes from degenerating.
        std::array<std::array<int, 2>, 3> diagonals{
            {{middle(a, b), middle(c, d)}, {middle(a, c), middle(b, d)}, {middle(a, d), middle(b, c)}}};
        const auto length = [&](std::array<int, 2> ends) {
            return distance_between(mesh.points[ends[0]], mesh.points[ends[1]]);
        };
        std::swap(diagonals[0], *std::ranges::min_element(diagonals, {}, length));
        for (const int p : diagonals[1]) {
            for (const int q : diagonals[2]) children.push_back({diagonals[0][0], diagonals[0][1], p, q});
        }
    }
    return children;
}

}  // namespace

SimplexMesh refined(const SimplexMesh& mesh) {
    SimplexMesh fine{mesh.dimension, mesh.points};
    EdgeMiddles middle(fine);
    for (const SimplexMesh::Cell& cell : mesh.cells) {
        for (const auto& child : children_of(cell, mesh.dimension + 1, fine, middle)) fine.cells.push_back(child);
    }
    for (const auto& [name, faces] : mesh.markers) {
        fine.markers.push_back({name, {}});
        for (const auto& [a, b, c] : faces) {
            for (const auto& child : children_of({a, b, c}, mesh.dimension, fine, middle))
                fine.markers.back().faces.push_back({child[0], child[1], child[2]});
        }
    }
    return fine;
}

}  // namespace lumr
