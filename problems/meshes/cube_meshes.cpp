#include <lumr/problems/meshes/cube_meshes.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/problems/meshes/irregular_mesh.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

constexpr double notch_side = 0.5;

/// With these lines along each axis.
SimplexMesh cube_lattice(const std::vector<double>& lines) {
    const int count = static_cast<int>(lines.size());
    return extruded(triangulated_grid(count - 1, count - 1,
                                      [&](int i, int j) {
                                          return Position{lines[i], lines[j], 0};
                                      }),
                    lines);
}

/// The solution goes as r^(2/3) from a re-entrant edge, so cells of size r^(1/3) have equal errors in energy. The
/// corner adds a singularity of its own.
double size_near_notch(const Position& point) {
    const Position corner{notch_side, notch_side, notch_side};
    const double to_corner = distance_between(point, corner);
    double to_edge = to_corner;
    for (int axis = 0; axis < max_axes; ++axis) {
        Position on_edge = corner;
        on_edge[axis] = std::min(point[axis], notch_side);
        to_edge = std::min(to_edge, distance_between(point, on_edge));
    }
    return std::cbrt(to_edge * to_corner);
}

}  // namespace

SimplexMesh cube_mesh(int cells, unsigned seed) {
    return irregular_mesh(
        cube_lattice({0, 1}), cells, [](const Position& /*point*/) { return 1.0; }, seed);
}

SimplexMesh notched_cube_mesh(int cells, unsigned seed) {
    SimplexMesh coarse = cube_lattice({0, notch_side, 1});
    std::erase_if(coarse.cells, [&](const SimplexMesh::Cell& cell) {
        return std::ranges::max(centre_of(coarse, cell)) < notch_side;
    });
    drop_unused_points(coarse);
    return irregular_mesh(std::move(coarse), cells, size_near_notch, seed);
}

}  // namespace lumr
