// Solving twice with one set-up, reading values and gradients, saving and loading, and catching an error.
#include <cmath>
#include <filesystem>
#include <iostream>

#include <lumr/lumr.hpp>

int main() {
    // A wall with k = 2, held at 0 on the left, with heat flowing in on the right.
    const auto grid = lumr::Tessellation::from_map({0, 2}, {0, 1}, "01", /*cells=*/8);
    const auto boundary = [](double inflow) {
        return std::vector{lumr::flux(0.0), lumr::value(0.0).on(lumr::Side::left),
                           lumr::flux(inflow).on(lumr::Side::right)};
    };
    const auto progress = [](int iteration, double residual) { std::cout << iteration << ": " << residual << '\n'; };
    lumr::Solver solver(grid, {.equation = {.k = 2.0}, .boundary = boundary(1)}, {.progress = progress});
    const double first = solver.solve().at(2, 0.5);

    solver.set_boundary(boundary(6));
    lumr::save("wall.h5", solver.solve());
    const lumr::Solution u = lumr::load("wall.h5").solution;
    std::filesystem::remove("wall.h5");
    const lumr::Gradient slope = u.gradient(1.3, 0.4);
    std::cout << "u(2, 0.5) was " << first << " and is " << u.at(2, 0.5) << "; du/dx = " << slope.x << '\n';

    try {
        std::cout << u.at(3, 0.5);
    } catch (const lumr::InputError& error) {
        std::cout << error.what() << '\n';
        return std::hypot(first - 1, slope.x - 3, slope.y) < 1e-6 ? 0 : 1;
    }
    return 1;
}
