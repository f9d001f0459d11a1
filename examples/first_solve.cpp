// Poisson's equation on an L-shaped domain, refined in one tile. The exact solution is sin(pi x) sin(pi y).
#include <cmath>
#include <cstdio>
#include <numbers>

#include <lumr/lumr.hpp>

int main() {
    using std::numbers::pi;
    const auto source = [](double x, double y) { return 2 * pi * pi * std::sin(pi * x) * std::sin(pi * y); };

    const auto grid = lumr::Tessellation::from_map({0, 2}, {0, 2}, "0.\n10", /*cells=*/64);
    const lumr::Problem problem{.equation = {.f = source}, .boundary = {lumr::value(0.0)}};
    const auto solution = lumr::Solver(grid, problem).solve();
    std::printf("u(0.5, 0.5) = %.3f\n", solution.at(0.5, 0.5));
}
