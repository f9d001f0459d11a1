#include <gtest/gtest.h>
#include <numbers>

#include <lumr/problems/euler/continuation.hpp>
#include <lumr/problems/euler/forces.hpp>
#include <lumr/problems/euler/point_order.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>

namespace lumr::euler {
namespace {

/// The steady flow does not depend on how well the steps are solved, and this is quick.
Options loosely() {
    return {.method = Method::schwarz, .tolerance = 1e-2, .interior = InteriorSolver::ilu, .threads = 1};
}

struct Flow {
    FlowEquations equations;
    SteadyFlow steady;

    Flow(const SimplexMesh& mesh, const FreeStream& stream, const Options& linear = loosely(),
         const Continuation& continuation = {})
        : equations(with_banded_points(mesh).mesh, stream, boundary_kinds(mesh)),
          steady(steady_flow(equations, {equations.dual(), 4}, linear, continuation)) {}

    [[nodiscard]] ForceCoefficients forces() const {
        return force_coefficients(equations, steady.gas, unit_chord_area(equations));
    }
};

TEST(SteadyFlow, IsTheFreeStreamWhereNothingIsInItsWay) {
    SimplexMesh mesh = wing_mesh(1);
    for (auto& marker : mesh.markers) {
        if (marker.name == "wing") marker.name = "inlet";
    }
    const Flow flow(mesh, {.mach = 0.5, .alpha = 3});
    EXPECT_TRUE(flow.steady.converged());
    EXPECT_TRUE(flow.steady.steps.empty());
}

TEST(SteadyFlow, HasTheObliqueShockOfARamp) {
    // NACA Report 1135: Mach 2 turned by 10 degrees has its shock at 39.31 degrees, and Mach 1.641 behind it.
    constexpr double pressure_ratio = 1.7066;
    const double ramp_slope = std::tan(std::numbers::pi / 18);
    for (const int dimension : {2, 3}) {
        const Flow flow(ramp_mesh(dimension, 2), {.mach = 2});
        ASSERT_TRUE(flow.steady.converged());
        int behind_the_shock = 0;
        for (std::size_t point = 0; point < flow.steady.gas.size(); ++point) {
            const auto [x, y, z] = flow.equations.dual()[point].point;
            const Gas& gas = flow.steady.gas[point];
            const double shock = 0.8188 * (x - 0.5);
            if (x < 0.3 || y > std::max(shock, 0.0) + 0.3) ASSERT_NEAR(heat_ratio * gas.pressure, 1, 0.01);
            if (x < 1 || y > shock - 0.25) continue;
            ++behind_the_shock;
            ASSERT_NEAR(heat_ratio * gas.pressure / pressure_ratio, 1, 0.01) << x << ", " << y << ", " << z;
            ASSERT_NEAR(gas.mach(), 1.641, 0.03);
        }
        EXPECT_GT(behind_the_shock, 30);
        const double coefficient = (pressure_ratio - 1) / (0.5 * heat_ratio * 4);
        EXPECT_NEAR(flow.forces().lift / -coefficient, 1, 0.02);
        EXPECT_NEAR(flow.forces().drag / (coefficient * ramp_slope), 1, 0.02);
    }
}

TEST(SteadyFlow, LosesItsSubsonicDragAtSecondOrder) {
    // By d'Alembert there is none, so all of it is error.
    const auto drag = [](int fineness, Order order) {
        return Flow(naca_mesh(fineness), {.mach = 0.5}, loosely(), {.order = order}).forces().drag;
    };
    const double fine = drag(2, Order::second);
    EXPECT_GT(drag(1, Order::second), 3.5 * std::abs(fine));
    EXPECT_GT(drag(2, Order::first), 5 * std::abs(fine));
}

TEST(SteadyFlow, HasTheSameForcesWithLiftAlongZ) {
    SimplexMesh mesh = wing_mesh(1);
    const auto along_y = Flow(mesh, {.mach = 0.84, .alpha = 3}, loosely(), {.order = Order::first}).forces();
    for (Position& point : mesh.points) std::swap(point[1], point[2]);
    const auto along_z = Flow(mesh, {.mach = 0.84, .alpha = 3, .up = 2}, loosely(), {.order = Order::first}).forces();
    EXPECT_GT(along_y.lift, 0.05);
    EXPECT_NEAR(along_z.lift, along_y.lift, 1e-5);
    EXPECT_NEAR(along_z.drag, along_y.drag, 1e-5);
}

TEST(SteadyFlow, DoublesTheCflNumberFromTenUpToItsLimit) {
    const Flow flow(naca_mesh(1), {.mach = 0.5, .alpha = 2});
    ASSERT_GT(flow.steady.steps.size(), 15);
    for (int k = 0; k < std::ssize(flow.steady.steps); ++k)
        EXPECT_EQ(flow.steady.steps[k].cfl, std::min(std::ldexp(10, k), 1e5));
}

TEST(SteadyFlow, CutsBackItsWayToABowShock) {
    const Flow flow(naca_mesh(1), {.mach = 5, .alpha = 10});
    EXPECT_TRUE(flow.steady.converged());
    EXPECT_LT(flow.steady.steps.front().taken, 1);
    for (const Gas& gas : flow.steady.gas) ASSERT_TRUE(gas.density > 0 && gas.pressure > 0);
}

TEST(SteadyFlow, HalvesItsStepsOnceTheyRockToAndFro) {
    const Flow flow(naca_mesh(1), {.mach = 1.5, .alpha = 45}, loosely(), {.max_steps = 100});
    EXPECT_TRUE(flow.steady.converged());
    EXPECT_EQ(flow.steady.steps.back().taken, 0.5);
}

TEST(SteadyFlow, ConvergesToRoundingDespiteItsLimiter) {
    EXPECT_TRUE(Flow(naca_mesh(1), {.mach = 0.85, .alpha = 1}, loosely(), {.reduction = 1e-11}).steady.converged());
}

}  // namespace
}  // namespace lumr::euler
