#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include <lumr/core/error.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>
#include <lumr/problems/meshes/cube_meshes.hpp>
#include <lumr/problems/meshes/refinement.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

#include "support/mesh_measures.hpp"

namespace lumr {
namespace {

using test::broken_promise;
using test::for_each_marked;
using test::marked_area;
using test::total_volume;
using FaceCorners = std::array<Position, 3>;

double worst_quality(const SimplexMesh& mesh) {
    double worst = 1;
    for (const auto& cell : mesh.cells) worst = std::min(worst, simplex_of(mesh, cell).quality());
    return worst;
}

/// Half the thickness, with a closed trailing edge.
double naca_0012(double x) {
    return 0.6 *
           (0.2969 * std::sqrt(x) - 0.1260 * x - 0.3516 * x * x + 0.2843 * std::pow(x, 3) - 0.1036 * std::pow(x, 4));
}

TEST(Simplex, HasQualityOneIfRegular) {
    EXPECT_NEAR((Simplex{2, {{{0, 0, 0}, {2, 0, 0}, {1, std::sqrt(3.0), 0}}}}.quality()), 1, 1e-14);
    EXPECT_NEAR((Simplex{3, {{{0, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}}}.quality()), 1, 1e-14);
    EXPECT_EQ((Simplex{3, {{{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {0, 1, 0}}}}.quality()), 0);
}

TEST(NacaMesh, FillsTheSpaceBetweenTheProfileAndAFarCircleWithGoodTriangles) {
    for (const int fineness : {1, 4}) {
        const SimplexMesh mesh = naca_mesh(fineness);
        EXPECT_EQ(broken_promise(mesh), "");
        EXPECT_NEAR(std::ssize(mesh.points), 600 * fineness * fineness, 60 * fineness * fineness);
        EXPECT_GT(worst_quality(mesh), 0.55);
        double within_far_field = 0;
        for_each_marked(mesh, "farfield", [&](const FaceCorners& p) {
            EXPECT_GT(std::hypot(p[0][0] - 0.5, p[0][1]), 20.5);
            within_far_field += std::abs(p[0][0] * p[1][1] - p[0][1] * p[1][0]) / 2;
        });
        for_each_marked(mesh, "airfoil",
                        [](const FaceCorners& p) { EXPECT_NEAR(std::abs(p[0][1]), naca_0012(p[0][0]), 1e-14); });
        const double profile_area = 1.2 * (0.2969 * 2 / 3 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
        EXPECT_NEAR(within_far_field - total_volume(mesh), profile_area, 3e-4 / fineness / fineness);
    }
}

TEST(NacaMesh, IsItsOwnMirrorImage) {
    const SimplexMesh mesh = naca_mesh(1);
    const auto triangles = [&](double sign) {
        std::set<std::set<Position>> all;
        for (const auto& cell : mesh.cells) {
            std::set<Position> corners;
            for (int k = 0; k < 3; ++k) corners.insert({mesh.points[cell[k]][0], sign * mesh.points[cell[k]][1], 0});
            all.insert(corners);
        }
        return all;
    };
    EXPECT_TRUE(triangles(1) == triangles(-1));
}

TEST(RampMesh, HasTheChannelsVolumeAndSides) {
    const double angle = std::numbers::pi / 18;
    const double area = 1.5 - std::tan(angle) / 2;
    for (const int dimension : {2, 3}) {
        const SimplexMesh mesh = ramp_mesh(dimension, 1);
        const double depth = dimension == 3 ? 0.3 : 1;
        EXPECT_EQ(broken_promise(mesh), "");
        EXPECT_NEAR(total_volume(mesh), depth * area, 1e-12);
        EXPECT_NEAR(marked_area(mesh, "inlet"), depth, 1e-12);
        EXPECT_NEAR(marked_area(mesh, "outlet"), depth * (1 - std::tan(angle)), 1e-12);
        EXPECT_NEAR(marked_area(mesh, "farfield"), depth * 1.5, 1e-12);
        EXPECT_NEAR(marked_area(mesh, "ramp"), depth * (0.5 + 1 / std::cos(angle)), 1e-12);
        EXPECT_EQ(std::ssize(mesh.markers), dimension + 2);
    }
    EXPECT_NEAR(marked_area(ramp_mesh(3, 1), "sides"), 2 * area, 1e-12);
}

TEST(WingMesh, HasAClosedWingOfTheStatedPlanform) {
    for (const int fineness : {1, 2}) {
        const SimplexMesh mesh = wing_mesh(fineness);
        EXPECT_EQ(broken_promise(mesh), "");
        double both_sides = 0;
        for_each_marked(mesh, "wing", [&](const FaceCorners& p) {
            both_sides +=
                std::abs((p[1][0] - p[0][0]) * (p[2][2] - p[0][2]) - (p[2][0] - p[0][0]) * (p[1][2] - p[0][2])) / 2;
            for (const auto& [x, y, z] : p) {
                const double chord = 1 - 0.44 * z / 1.5;
                const double along = std::max((x - z / std::sqrt(3.0)) / chord, 0.0);
                EXPECT_NEAR(std::abs(y), z < 1.5 - 1e-9 ? chord * naca_0012(along) : 0, 1e-7);
            }
        });
        EXPECT_NEAR(both_sides, 2 * 1.17, 1e-12);
        for_each_marked(mesh, "symmetry", [](const FaceCorners& p) { EXPECT_EQ(p[0][2] + p[1][2] + p[2][2], 0); });
        for_each_marked(mesh, "farfield",
                        [](const FaceCorners& p) { EXPECT_GT(std::hypot(p[0][0], p[0][1], p[0][2]), 10); });
    }
}

TEST(BuiltinMeshes, RefuseSizesOutOfRange) {
    EXPECT_THROW(static_cast<void>(naca_mesh(0)), InputError);
    EXPECT_THROW(static_cast<void>(wing_mesh(17)), InputError);
    EXPECT_THROW(static_cast<void>(ramp_mesh(1)), InputError);
}

TEST(CubeMesh, IsWellShapedIrregularAndRepeatable) {
    const SimplexMesh mesh = cube_mesh();
    EXPECT_EQ(broken_promise(mesh), "");
    EXPECT_NEAR(std::ssize(mesh.cells), 1744, 12);
    EXPECT_NEAR(total_volume(mesh), 1, 1e-12);
    EXPECT_NEAR(marked_area(mesh, "boundary"), 6, 1e-12);
    EXPECT_GT(worst_quality(mesh), 0.5);
    std::set<double> planes;
    std::vector<int> cells_around(mesh.points.size());
    for (const Position& point : mesh.points) planes.insert(point[0]);
    for (const auto& cell : mesh.cells) {
        for (const int point : cell) ++cells_around[point];
    }
    EXPECT_GT(planes.size(), mesh.points.size() / 2);
    EXPECT_GT(std::set(cells_around.begin(), cells_around.end()).size(), 12);
    EXPECT_EQ(cube_mesh(100, 7).points, cube_mesh(100, 7).points);
    EXPECT_NE(cube_mesh(100, 7).cells, cube_mesh(100, 8).cells);
}

TEST(NotchedCubeMesh, IsFinerAtTheReentrantEdgesAndFinestAtTheirCorner) {
    const SimplexMesh mesh = notched_cube_mesh(3000);
    EXPECT_EQ(broken_promise(mesh), "");
    EXPECT_NEAR(std::ssize(mesh.cells), 3000, 12);
    EXPECT_NEAR(total_volume(mesh), 0.875, 1e-12);
    EXPECT_NEAR(marked_area(mesh, "boundary"), 6, 1e-12);
    EXPECT_GT(worst_quality(mesh), 0.4);
    const auto volume_at = [&](const Position& place) {
        const auto distance = [&](const auto& cell) { return distance_between(centre_of(mesh, cell), place); };
        return std::abs(test::oriented_volume(mesh, std::ranges::min(mesh.cells, {}, distance)));
    };
    for (const Position& on_edge : {Position{0.1, 0.5, 0.5}, Position{0.5, 0.1, 0.5}, Position{0.5, 0.5, 0.1}}) {
        EXPECT_LT(10 * volume_at({0.5, 0.5, 0.5}), volume_at(on_edge));
        EXPECT_LT(10 * volume_at(on_edge), volume_at({1, 1, 1}));
    }
}

TEST(Refinement, KeepsTheDomainTheMarkersAndTheShapes) {
    for (const SimplexMesh& coarse : {ramp_mesh(2, 1), notched_cube_mesh(60)}) {
        const SimplexMesh fine = refined(refined(coarse));
        EXPECT_EQ(broken_promise(fine), "");
        EXPECT_EQ(fine.cells.size(), coarse.cells.size() << 2 * coarse.dimension);
        EXPECT_NEAR(total_volume(fine), total_volume(coarse), 1e-12);
        for (const auto& marker : coarse.markers)
            EXPECT_NEAR(marked_area(fine, marker.name), marked_area(coarse, marker.name), 1e-12);
        EXPECT_GT(worst_quality(fine), worst_quality(coarse) / 2);
    }
}

}  // namespace
}  // namespace lumr
