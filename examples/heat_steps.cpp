// The heat equation du/dt = div(grad u) by implicit Euler steps, with one set-up for all of them.
// Each step solves -div(grad u) + u / dt = u_old / dt.
#include <cmath>
#include <iostream>
#include <numbers>

#include <lumr/lumr.hpp>

int main() {
    using std::numbers::pi;
    constexpr double dt = 1e-3;
    constexpr int steps = 50;
    const auto grid = lumr::Tessellation::uniform({0, 1}, {0, 1}, /*tiles=*/4, /*cells=*/16);
    lumr::Solver solver(grid, {.equation = {.c = 1 / dt}, .boundary = {lumr::value(0.0)}});

    lumr::GridFunction u(grid, [](double x, double y) { return std::sin(pi * x) * std::sin(pi * y); });
    for (int step = 0; step < steps; ++step) {
        solver.set_nodal_source(u, 1 / dt);
        u = solver.solve();
    }

    // This mode loses the factor 1 + 2 pi^2 dt in each step.
    const double expected = std::pow(1 + 2 * pi * pi * dt, -steps);
    std::cout << "u(0.5, 0.5) = " << u.at(0.5, 0.5) << ", expected " << expected << '\n';
    return std::abs(u.at(0.5, 0.5) - expected) < 1e-4 ? 0 : 1;
}
