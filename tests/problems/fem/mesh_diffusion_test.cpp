#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include <lumr/problems/fem/mesh_diffusion.hpp>
#include <lumr/problems/meshes/cube_meshes.hpp>
#include <lumr/problems/meshes/irregular_mesh.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>
#include <lumr/problems/meshes/refinement.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr {
namespace {

/// The root mean square at the unknowns, for rho = 1 + x and u the product of sin(pi x) over the axes.
double error_of_sines(const SimplexMesh& mesh) {
    using std::numbers::pi;
    const auto across = [&](Position p) {
        return std::sin(pi * p[1]) * (mesh.dimension == 3 ? std::sin(pi * p[2]) : 1);
    };
    const auto source = [&](Position p) {
        return ((1 + p[0]) * mesh.dimension * pi * pi * std::sin(pi * p[0]) - pi * std::cos(pi * p[0])) * across(p);
    };
    const auto [matrix, load, points] = MeshDiffusion{[](Position p) { return 1 + p[0]; }, source}.assemble(mesh);
    const std::vector<double> u = MatrixSolver(matrix).solve(load).x;
    double sum = 0;
    for (std::size_t k = 0; k < u.size(); ++k)
        sum += std::pow(u[k] - std::sin(pi * points[k][0]) * across(points[k]), 2);
    return std::sqrt(sum / static_cast<double>(u.size()));
}

TEST(MeshDiffusion, IsOfSecondOrderOnIrregularMeshes) {
    const SimplexMesh square = triangulated_grid(1, 1, [](double i, double j) { return Position{i, j, 0}; });
    for (const SimplexMesh& coarse : {irregular_mesh(
                                          square, 100, [](Position) { return 1.0; }, 1),
                                      cube_mesh(300)}) {
        const SimplexMesh middle = refined(coarse);
        const double error = error_of_sines(refined(middle));
        EXPECT_LT(error, 0.01) << coarse.dimension;
        EXPECT_NEAR(std::log2(error_of_sines(middle) / error), 2, 0.25) << coarse.dimension;
    }
}

TEST(MeshDiffusion, TakesASourceThatIsInfiniteAtTheReentrantCorner) {
    const MeshDiffusion problem{
        .source = [](Position p) { return 1 / std::hypot(p[0] - 0.5, p[1] - 0.5, p[2] - 0.5); }};
    const auto system = problem.assemble(notched_cube_mesh(500));
    ASSERT_FALSE(system.load.empty());
    for (const double load : system.load) EXPECT_TRUE(std::isfinite(load) && load > 0);
}

}  // namespace
}  // namespace lumr
