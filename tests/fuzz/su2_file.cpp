// Meshes in SU2's format.
#include <lumr/io/meshes/su2_file.hpp>

#include <cmath>

#include "fuzz/fuzzer.hpp"
#include "support/mesh_measures.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    const SimplexMesh mesh = parse_su2(bytes, "mesh");
    require(mesh.dimension == 2 || mesh.dimension == 3, "the dimension is 2 or 3");
    require(!mesh.cells.empty(), "there are cells");
    for (const auto& [x, y, z] : mesh.points)
        require(std::isfinite(x + y + z) && (mesh.dimension == 3 || z == 0), "points are finite, and in the plane");
    const std::string broken = broken_promise(mesh);
    require(broken.empty(), broken.c_str());
}
