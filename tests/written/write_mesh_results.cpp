// Writes the ramp into the current folder, in both formats and both dimensions, for mesh_results_test.py.
#include <string>

#include <lumr/io/meshes/mesh_result.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>

int main() {
    for (const int dimension : {2, 3}) {
        const lumr::SimplexMesh mesh = lumr::ramp_mesh(dimension, 1);
        lumr::PointData scalar{"x + 10 y <&\">", 1, {}};
        lumr::PointData vector{"position", 3, {}};
        for (const lumr::Position& point : mesh.points) {
            scalar.values.push_back(point[0] + 10 * point[1]);
            vector.values.insert(vector.values.end(), point.begin(), point.end());
        }
        for (const char* ending : {".hdf", ".vtu"})
            lumr::save_mesh_result("ramp" + std::to_string(dimension) + ending, mesh, {scalar, vector});
    }
}
