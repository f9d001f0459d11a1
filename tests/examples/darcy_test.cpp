#include <array>
#include <cmath>

#include <gtest/gtest.h>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/solvers/matrix_solver.hpp>

#include "darcy/mixed_darcy.hpp"

namespace lumr {
namespace {

using darcy::DarcyFlow;
using darcy::MixedDarcy;
using Position = DarcyFlow::Position;

TEST(MixedDarcy, HasTwentySevenPointsOnAUniformGrid) {
    const SparseMatrix matrix =
        MixedDarcy({.planes = DarcyFlow::unit_cube({5, 5, 5})}).local_matrices({1, 1, 1})[0].matrix;
    const std::array by_distance{25.0 / 6, -5.0 / 12, -1.0 / 8, -1.0 / 48};
    EXPECT_EQ(matrix.columns_in(62).size(), 27);
    matrix.for_each_in(62, [&](int cell, double value) {
        EXPECT_NEAR(value,
                    by_distance.at(std::abs(cell % 5 - 2) + std::abs(cell / 5 % 5 - 2) + std::abs(cell / 25 - 2)) / 5,
                    1e-14);
    });
}

/// The root-mean-square errors of pressure and velocity, for p = exp(x + y/2 - z) and k = diag(1, 2, 3).
std::array<double, 2> darcy_errors(int cells) {
    const auto p = [](Position at) { return std::exp(at[0] + at[1] / 2 - at[2]); };
    const std::array u_over_p{-1.0, -1.0, 3.0};
    DarcyFlow flow{.planes = DarcyFlow::unit_cube({cells, cells, cells}),
                   .permeability =
                       [](Position) {
                           return std::array{1.0, 2.0, 3.0};
                       },
                   .source = [&](Position at) { return -4.5 * p(at); }};
    flow.faces.fill({.value = p});
    flow.faces[0] = {DarcyFlow::Given::outflow, p};
    const MixedDarcy scheme(flow);
    const std::vector<double> load = scheme.load();
    const Options absolute{.tolerance = 1e-10 / VectorSpace(load.size()).norm(load)};
    const auto [pressure, report] = MatrixSolver(scheme.local_matrices({3, 3, 3}), absolute).solve(load);
    EXPECT_EQ(report.reason, StopReason::tolerance);
    EXPECT_EQ(report.method, "balancing");
    EXPECT_LE(report.iterations, 40);
    std::array<double, 2> squares{};
    for (int cell = 0; cell < scheme.size(); ++cell) squares[0] += std::pow(pressure[cell] - p(scheme.centre(cell)), 2);
    const auto velocities = scheme.velocities(pressure);
    for (const auto& u : velocities) squares[1] += std::pow(u.value - u_over_p[u.axis] * p(u.position), 2);
    return {std::sqrt(squares[0] / scheme.size()), std::sqrt(squares[1] / static_cast<double>(velocities.size()))};
}

TEST(MixedDarcy, PressureIsOfSecondOrderAndVelocityOfFirst) {
    const auto coarse = darcy_errors(10);
    const auto fine = darcy_errors(20);
    EXPECT_GE(std::log2(coarse[0] / fine[0]), 1.8);
    EXPECT_GE(std::log2(coarse[1] / fine[1]), 0.9);
}

}  // namespace
}  // namespace lumr
