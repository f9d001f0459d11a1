#include <gmock/gmock.h>
#include <limits>
#include <numbers>
#include <numeric>
#include <random>

#include <lumr/core/error.hpp>
#include <lumr/problems/euler/cut_back.hpp>
#include <lumr/problems/euler/forces.hpp>
#include <lumr/problems/euler/reconstruction.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>

namespace lumr::euler {
namespace {

using enum BoundaryKind;
using testing::ElementsAre;

std::vector<int> all_points_of(const SimplexMesh& mesh) {
    std::vector<int> points(mesh.points.size());
    std::iota(points.begin(), points.end(), 0);
    return points;
}

std::vector<double> noise(std::size_t size, double amplitude, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<double> values(size);
    for (double& value : values) value = std::uniform_real_distribution(-amplitude, amplitude)(random);
    return values;
}

std::vector<double> moved(std::vector<double> state, double factor, const std::vector<double>& direction) {
    for (std::size_t k = 0; k < state.size(); ++k) state[k] += factor * direction[k];
    return state;
}

TEST(MedianDual, FillsTheRamp) {
    const SimplexMesh mesh = ramp_mesh(2, 1);
    double area = 0;
    for (const ControlVolume& around : median_dual(mesh)) area += around.volume;
    EXPECT_NEAR(area, 1.5 - 0.5 * std::tan(std::numbers::pi / 18), 1e-12);
}

TEST(MedianDual, OfOneTriangleJoinsItsCentreToItsMidpoints) {
    const SimplexMesh mesh{.points = {{0, 0, 0}, {0, 6, 0}, {6, 0, 0}},
                           .cells = {{0, 1, 2}},
                           .markers = {{"all", {{0, 1}, {2, 1}, {2, 0}}}}};
    const ControlVolume corner = median_dual(mesh)[0];
    EXPECT_DOUBLE_EQ(corner.volume, 6);
    // From (3, 0) to (2, 2).
    EXPECT_NEAR(length(difference(corner.links.at(1).normal, {2, 1, 0})), 0, 1e-14);
}

TEST(FlowEquations, KeepAUniformFlowUniform) {
    for (const SimplexMesh& mesh : {naca_mesh(1), ramp_mesh(3, 1), wing_mesh(1)}) {
        const FlowEquations equations(mesh, {.mach = 0.7, .alpha = 25}, std::vector(mesh.markers.size(), open));
        const auto residual = equations.residual(equations.gas_of(equations.uniform_state()), all_points_of(mesh));
        for (std::size_t k = 0; k < residual.size(); ++k) {
            const double face = length(equations.dual()[k / equations.components()].links[0].normal);
            ASSERT_NEAR(residual[k] / face, 0, 1e-10);
        }
    }
}

TEST(FlowEquations, ConserveMassAndEnergyBetweenWalls) {
    const SimplexMesh mesh = ramp_mesh(3, 1);
    const FlowEquations equations(mesh, {.mach = 0.7}, std::vector(mesh.markers.size(), wall));
    const auto uniform = equations.uniform_state();
    const auto gas = equations.gas_of(moved(uniform, 1, noise(uniform.size(), 0.2, 1)));
    const auto residual = equations.residual(gas, all_points_of(mesh));
    for (const int component : {mass, energy}) {
        double sum = 0;
        for (std::size_t k = component; k < residual.size(); k += 5) sum += residual[k];
        EXPECT_NEAR(sum, 0, 1e-13);
    }
}

TEST(FlowEquations, HaveAJacobianThatMatchesFiniteDifferences) {
    for (const SimplexMesh& mesh : {naca_mesh(1), wing_mesh(1)}) {
        for (const double mach : {0.1, 0.95, 1.6}) {
            const FlowEquations equations(mesh, {.mach = mach, .alpha = 10}, boundary_kinds(mesh));
            const auto points = all_points_of(mesh);
            const std::size_t size = points.size() * equations.components();
            const auto state = moved(equations.uniform_state(), 1, noise(size, 0.1, 1));
            const auto direction = noise(size, 1, 2);
            const auto residual_at = [&](double step) {
                return equations.residual(equations.gas_of(moved(state, step, direction)), points, Order::first);
            };
            constexpr double step = 1e-6;
            const auto difference = moved(residual_at(step), -1, residual_at(-step));

            const auto jacobian =
                equations.step_matrix(equations.gas_of(state), points, std::numeric_limits<double>::infinity());
            std::vector<double> derivative(size);
            jacobian.apply(direction, derivative);
            for (int row = 0; row < jacobian.rows(); ++row) {
                ASSERT_NEAR(derivative[row], difference[row] / (2 * step),
                            1e-6 * std::ranges::max(jacobian.values_in(row)))
                    << mesh.dimension << "D, Mach " << mach << ", row " << row;
            }
        }
    }
}

TEST(FlowEquations, OfSomePointsAreThoseOfTheWhole) {
    const SimplexMesh mesh = naca_mesh(1);
    const FlowEquations equations(mesh, {.mach = 0.8}, boundary_kinds(mesh));
    const auto uniform = equations.uniform_state();
    const auto gas = equations.gas_of(moved(uniform, 1, noise(uniform.size(), 0.1, 1)));
    const auto whole = equations.residual(gas, all_points_of(mesh));
    const std::vector some{301, 7};
    const auto part = equations.residual(gas, some);
    for (int k = 0; k < 8; ++k) EXPECT_EQ(part[k], whole[4 * some[k / 4] + k % 4]);
}

TEST(Reconstruction, IsExactForALinearDensityAndVelocity) {
    const SimplexMesh mesh = wing_mesh(1);
    const MedianDual dual = median_dual(mesh);
    const auto linear = [](const Position& p) {
        return Gas{100 + p[0] - 2 * p[1] + p[2], {p[1], p[2] - p[0], 3 * p[0]}, 1};
    };
    std::vector<Gas> gas;
    for (const Position& point : mesh.points) gas.push_back(linear(point));
    const Reconstruction reconstruction(dual, gas, all_points_of(mesh));
    for (const int point : all_points_of(mesh)) {
        for (const auto& link : dual[point].links) {
            Position middle = scaled(0.5, mesh.points[point]);
            add_scaled(middle, 0.5, mesh.points[link.to]);
            const Gas found = reconstruction.towards(link.to, point);
            ASSERT_NEAR(found.density, linear(middle).density, 1e-9);
            ASSERT_NEAR(length(difference(found.velocity, linear(middle).velocity)), 0, 1e-9);
        }
    }
}

TEST(CutBack, KeepsDensityAndPressurePositive) {
    const SimplexMesh mesh = ramp_mesh(2, 1);
    const FlowEquations equations(mesh, {.mach = 0.01}, boundary_kinds(mesh));
    const auto uniform = equations.uniform_state();
    const auto share_taken = [&](int component, double loss) {
        std::vector<double> state = uniform;
        std::vector<double> change(state.size());
        change[4 * 9 + component] = loss * state[component];
        const double share = step_safely(equations, state, change);
        EXPECT_EQ(state, share > 0 ? moved(uniform, -share, change) : uniform);
        return share;
    };
    EXPECT_EQ(share_taken(mass, 0.5), 1);
    EXPECT_EQ(share_taken(mass, 1.5), 0.5);
    EXPECT_EQ(share_taken(energy, 3), 0.25);
    EXPECT_EQ(share_taken(energy, 1e9), 0);
    EXPECT_EQ(share_taken(energy, std::numeric_limits<double>::quiet_NaN()), 0);
}

TEST(Forces, AreThoseOfArchimedesUnderALinearPressure) {
    // The section's area is the integral of its thickness, 0.0817. The free stream comes from below.
    const SimplexMesh mesh = naca_mesh(2);
    const FlowEquations equations(mesh, {.mach = 2, .alpha = 90}, boundary_kinds(mesh));
    std::vector<Gas> gas;
    for (const Position& point : mesh.points) gas.push_back({1, {}, 100 - 2 * point[1] + 6 * point[0]});
    const auto [lift, drag] = force_coefficients(equations, gas, 1);
    EXPECT_NEAR(drag, 0.0817, 0.001);
    EXPECT_NEAR(lift, 3 * 0.0817, 0.003);
}

SimplexMesh with_markers(const std::vector<std::string>& names) {
    SimplexMesh mesh;
    for (const std::string& name : names) mesh.markers.push_back({name, {}});
    return mesh;
}

TEST(BoundaryKinds, FollowFromTheNames) {
    EXPECT_THAT(
        boundary_kinds(with_markers({"Far-Field", "INLET2", "inlet_wall", "upper_side", "SYMMETRY_FACE", "far"})),
        ElementsAre(open, open, wall, wall, symmetry, open));
}

TEST(BoundaryKinds, CanBeOverridden) {
    const SimplexMesh named = with_markers({"farfield", "inlet", "body", "lid"});
    EXPECT_THAT(boundary_kinds(named, {.walls = {"farfield"}, .open = {"lid"}}), ElementsAre(wall, open, wall, open));
    EXPECT_THROW(boundary_kinds(named, {.walls = {"farfield", "inlet"}}), InputError);
    const SimplexMesh unnamed = with_markers({"a", "b", "sym"});
    EXPECT_THAT(boundary_kinds(unnamed, {.walls = {"b"}}), ElementsAre(open, wall, symmetry));
    EXPECT_THROW(boundary_kinds(unnamed), InputError);
}

TEST(UpwardAxis, LiesInTheSymmetryPlane) {
    SimplexMesh mesh = wing_mesh(1);
    EXPECT_EQ(upward_axis(mesh, boundary_kinds(mesh)), 1);
    for (Position& point : mesh.points) std::swap(point[1], point[2]);
    EXPECT_EQ(upward_axis(mesh, boundary_kinds(mesh)), 2);
}

}  // namespace
}  // namespace lumr::euler
