// Flow along x through two layers of rock in series, by mixed finite elements and balancing domain decomposition.
// The velocity is the harmonic mean of the permeabilities everywhere: 2 / (1/1 + 1/0.25) = 0.4.
#include <algorithm>
#include <cstdio>
#include <vector>

#include <lumr/lumr.hpp>

#include "darcy/mixed_darcy.hpp"

int main() {
    using Flow = darcy::DarcyFlow;
    Flow flow{.planes = Flow::unit_cube({12, 12, 12})};
    flow.permeability = [](Flow::Position at) {
        const double k = at[0] < 0.5 ? 1 : 0.25;
        return std::array{k, k, k};
    };
    flow.faces.fill({.given = Flow::Given::outflow});
    flow.faces[0] = flow.faces[1] = {Flow::Given::pressure, [](Flow::Position at) { return 1 - at[0]; }};

    const darcy::MixedDarcy scheme(flow);
    lumr::MatrixSolver solver(scheme.local_matrices({3, 3, 3}), {.tolerance = 1e-10});
    const auto [pressure, report] = solver.solve(scheme.load());

    std::vector<double> along_x;
    for (const auto& velocity : scheme.velocities(pressure))
        if (velocity.axis == 0) along_x.push_back(velocity.value);
    std::printf("%d iterations\n", report.iterations);
    std::printf("u_x lies between %.5f and %.5f\n", std::ranges::min(along_x), std::ranges::max(along_x));
}
