#include <lumr/problems/fem/mesh_diffusion.hpp>

#include <lumr/problems/fem/linear_element.hpp>

namespace lumr {

MeshDiffusion::System MeshDiffusion::assemble(const SimplexMesh& mesh) const {
    constexpr int on_boundary = -1;
    std::vector<int> unknown_at(mesh.points.size());
    for (const SimplexMesh::Marker& marker : mesh.markers) {
        for (const SimplexMesh::Face& face : marker.faces) {
            for (int k = 0; k < mesh.dimension; ++k) unknown_at[face[k]] = on_boundary;
        }
    }
    System system;
    int unknowns = 0;
    for (std::size_t point = 0; point < mesh.points.size(); ++point) {
        if (unknown_at[point] == on_boundary) continue;
        unknown_at[point] = unknowns++;
        system.points.push_back(mesh.points[point]);
    }

    std::vector<double> mass(unknowns);
    std::vector<SparseMatrix::Entry> entries;
    for (const SimplexMesh::Cell& cell : mesh.cells) {
        const LinearElement element(simplex_of(mesh, cell));
        const double coefficient = rho(element.barycentre);
        for (int k = 0; k <= mesh.dimension; ++k) {
            const int row = unknown_at[cell[k]];
            if (row == on_boundary) continue;
            mass[row] += element.mass;
            for (int l = 0; l <= mesh.dimension; ++l) {
                const int column = unknown_at[cell[l]];
                if (column != on_boundary) entries.push_back({row, column, coefficient * element.stiffness[k][l]});
            }
        }
    }
    system.matrix = SparseMatrix(unknowns, unknowns, entries);
    for (int row = 0; row < unknowns; ++row) system.load.push_back(mass[row] * source(system.points[row]));
    return system;
}

}  // namespace lumr
