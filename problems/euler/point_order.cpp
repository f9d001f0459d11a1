#include <lumr/problems/euler/point_order.hpp>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/problems/euler/median_dual.hpp>

namespace lumr::euler {

OrderedMesh with_banded_points(const SimplexMesh& mesh) {
    const std::vector<int> order = reverse_cuthill_mckee(point_graph(median_dual(mesh)));
    OrderedMesh ordered{mesh, std::vector<int>(order.size())};
    for (int place = 0; place < std::ssize(order); ++place) {
        ordered.mesh.points[place] = mesh.points[order[place]];
        ordered.new_number[order[place]] = place;
    }
    const auto renumber = [&](auto& corners, int count) {
        for (int k = 0; k < count; ++k) corners[k] = ordered.new_number[corners[k]];
    };
    for (auto& cell : ordered.mesh.cells) renumber(cell, mesh.dimension + 1);
    for (auto& marker : ordered.mesh.markers) {
        for (auto& face : marker.faces) renumber(face, mesh.dimension);
    }
    return ordered;
}

}  // namespace lumr::euler
