// A cube with a notch, heated from within and cooled on all its faces. The tiles at the notch's corner are finer.
#include <cmath>
#include <cstdio>

#include <lumr/lumr.hpp>

int main() {
    const auto notch = [](double x, double y, double z) { return x > 0.5 && y > 0.5 && z > 0.5; };
    const auto near_corner = [](double x, double y, double z) { return std::hypot(x - 0.5, y - 0.5, z - 0.5) < 0.1; };

    const auto cube = lumr::Tessellation::uniform({0, 1}, {0, 1}, {0, 1}, /*tiles=*/4, /*cells=*/8);
    const auto grid = lumr::refined(lumr::with_hole(cube, notch), near_corner, /*level=*/1);
    const lumr::Problem problem{.equation = {.f = 8.0}, .boundary = {lumr::value(0.0).named("faces")}};
    const auto solution = lumr::Solver(grid, problem).solve();

    // All that is made in seven eighths of the cube must leave it.
    std::printf("u(0.3, 0.3, 0.3) = %.3f, outflow = %.3f\n", solution.at(0.3, 0.3, 0.3),
                solution.report().outflow[0].value);
}
