#include <lumr/problems/meshes/mesh_topology.hpp>

#include <algorithm>
#include <tuple>
#include <utility>

#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {

SimplexMesh::Face sorted_face(SimplexMesh::Face face, int dimension) {
    const auto order = [&](int k) {
        if (face[k] > face[k + 1]) std::swap(face[k], face[k + 1]);
    };
    order(0);
    if (dimension == 3) {
        order(1);
        order(0);
    }
    return face;
}

SimplexMesh::Face face_opposite(const SimplexMesh::Cell& cell, int corner, int dimension) {
    SimplexMesh::Face face{};
    for (int k = 0; k < dimension; ++k) face[k] = cell[k < corner ? k : k + 1];
    return sorted_face(face, dimension);
}

std::vector<FaceOfCell> faces_of_cells(const SimplexMesh& mesh) {
    const int corners = mesh.dimension + 1;
    std::vector<FaceOfCell> faces;
    faces.reserve(corners * mesh.cells.size());
    for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
        for (int opposite = 0; opposite < corners; ++opposite) {
            const SimplexMesh::Cell& points = mesh.cells[cell];
            faces.push_back({face_opposite(points, opposite, mesh.dimension), cell, points[opposite]});
        }
    }
    std::ranges::sort(faces, [](const FaceOfCell& a, const FaceOfCell& b) {
        return std::tie(a.corners[0], a.corners[1], a.corners[2], a.cell) <
               std::tie(b.corners[0], b.corners[1], b.corners[2], b.cell);
    });
    return faces;
}

void mark_boundary(SimplexMesh& mesh, const std::vector<std::string>& names,
                   const std::function<std::string(const Position&)>& name_at) {
    mesh.markers.clear();
    for (const std::string& name : names) mesh.markers.push_back({name, {}});
    const std::vector<FaceOfCell> faces = faces_of_cells(mesh);
    for (std::size_t k = 0; k < faces.size(); ++k) {
        const SimplexMesh::Face& face = faces[k].corners;
        if (k + 1 < faces.size() && faces[k + 1].corners == face) {
            ++k;
            continue;
        }
        const std::string name = name_at(centre_of(mesh, std::span(face).first(mesh.dimension)));
        mesh.markers.at(std::ranges::find(names, name) - names.begin()).faces.push_back(face);
    }
}

void drop_unused_points(SimplexMesh& mesh) {
    std::vector<bool> used(mesh.points.size());
    for (const SimplexMesh::Cell& cell : mesh.cells) {
        for (int k = 0; k <= mesh.dimension; ++k) used[cell[k]] = true;
    }
    std::vector<int> new_number(mesh.points.size());
    int count = 0;
    for (std::size_t point = 0; point < used.size(); ++point) {
        if (!used[point]) continue;
        new_number[point] = count;
        mesh.points[count++] = mesh.points[point];
    }
    mesh.points.resize(count);
    for (SimplexMesh::Cell& cell : mesh.cells) {
        for (int k = 0; k <= mesh.dimension; ++k) cell[k] = new_number[cell[k]];
    }
    for (SimplexMesh::Marker& marker : mesh.markers) {
        for (SimplexMesh::Face& face : marker.faces) {
            for (int k = 0; k < mesh.dimension; ++k) face[k] = new_number[face[k]];
        }
    }
}

SimplexMesh triangulated_grid(int columns, int rows, const std::function<Position(int i, int j)>& place) {
    SimplexMesh mesh;
    for (int i = 0; i <= columns; ++i) {
        for (int j = 0; j <= rows; ++j) {
            const int here = static_cast<int>(mesh.points.size());
            const int left = here - (rows + 1);
            mesh.points.push_back(place(i, j));
            if (i > 0 && j > 0)
                mesh.cells.insert(mesh.cells.end(), {{left - 1, here - 1, here}, {left - 1, here, left}});
        }
    }
    return mesh;
}

SimplexMesh extruded(const SimplexMesh& section, const std::vector<double>& heights) {
    SimplexMesh mesh{.dimension = 3};
    for (const double z : heights) {
        for (const Position& point : section.points) mesh.points.push_back({point[0], point[1], z});
    }
    // Each side of a prism is cut from its lower number below to its higher one above, so neighbours cut it alike.
    const int up = static_cast<int>(section.points.size());
    for (int layer = 0; layer + 1 < std::ssize(heights); ++layer) {
        for (const SimplexMesh::Cell& triangle : section.cells) {
            const int first = layer * up;
            const auto [a, b, c] = sorted_face({first + triangle[0], first + triangle[1], first + triangle[2]}, 3);
            mesh.cells.insert(mesh.cells.end(),
                              {{a, b, c, c + up}, {a, b, b + up, c + up}, {a, a + up, b + up, c + up}});
        }
    }
    return mesh;
}

}  // namespace lumr
