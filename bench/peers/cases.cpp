#include "cases.hpp"

#include <fmt/format.h>

#include <lumr/problems/builtin.hpp>

namespace lumr::peers {
namespace {

constexpr auto unit_square = R"toml(
[domain]
x = [0, 1]
y = [0, 1]
[[boundary]]
value = 0
)toml";

/// With the diffusivity along x left open.
constexpr auto separable = R"toml(
[definitions]
kx = {}
g = "exp(x * y)"
sx = "sin(pi * x)"
sy = "sin(pi * y)"
uxx = "g * sy * ((y^2 - pi^2) * sx + 2 * pi * y * cos(pi * x))"
uyy = "g * sx * ((x^2 - pi^2) * sy + 2 * pi * x * cos(pi * y))"
[equation]
k = ["kx", 1]
f = "-kx * uxx - uyy"
exact = "g * sx * sy"
)toml";

constexpr auto rotating_flow = R"toml(
[equation]
b = ["100 * (2 * y - 1)", "100 * (1 - 2 * x)"]
f = 1
[solver]
convection = "upwind"
)toml";

constexpr auto inclusions = R"toml(
[equation]
k = "sin(37 * x) * sin(41 * y) > 0.3 ? 1e4 : 1"
f = 1
)toml";

constexpr auto unit_cube = R"toml(
[domain]
x = [0, 1]
y = [0, 1]
z = [0, 1]
[[boundary]]
value = 0
[definitions]
g = "exp(x * y * z)"
[equation]
f = 1
)toml";

std::string text_on_cube(Case which) {
    const char* k = which == Case::variable ? R"(["g", "1 / g", "g"])"
                    : which == Case::jumps  ? R"("sin(37 * x) * sin(41 * y) * sin(43 * z) > 0.3 ? 1e4 : 1")"
                                            : "1";
    return fmt::format("{}k = {}", unit_cube, k);
}

std::vector<Tuning> best_tunings_on_cube(Case which) {
    if (which == Case::poisson) {
        return {{.constant = true, .sweeps_down = 2, .sweeps_up = 2, .skip = true},
                {.constant = true, .symmetric = true, .sweeps_down = 2, .sweeps_up = 2, .skip = true}};
    }
    if (which == Case::variable)
        return {{.symmetric = true}, {.symmetric = true, .sweeps_down = 2, .sweeps_up = 2, .skip = true}};
    return {{.krylov = Krylov::pcg, .symmetric = true, .smoother = Smoother::jacobi, .galerkin = true, .damping = 7}};
}

/// The low digits of a fast sine, which are unrelated from cell to cell.
constexpr auto white_noise = "mod(43758.5453 * sin(12989.8 * x + 78233.1 * y), 1) - 0.5";

std::string text_of(Case which) {
    if (which == Case::variable) return std::string(builtin_text("gk5").value());
    if (is_separable(which)) return unit_square + fmt::format(separable, which == Case::aniso ? 100 : 1);
    return std::string(unit_square) + (which == Case::convection ? rotating_flow : inclusions);
}

}  // namespace

ProblemFile problem_of(Case which, Layout layout) {
    std::vector<Override> overrides{{"domain.tiles", std::to_string(layout.tiles), "--tiles"},
                                    {"domain.cells", std::to_string(layout.cells), "--cells"}};
    if (layout.refined) overrides.push_back({"domain.map", "0112\n0112\n0011\n0000", "the refined map"});
    if (which == Case::poisson_random || which == Case::variable_random)
        overrides.push_back({"equation.f", white_noise, "the random load"});
    return parse_problem(layout.dimension == 3 ? text_on_cube(which) : text_of(basis_of(which)),
                         std::string(name_of(which)), overrides);
}

std::vector<Tuning> best_tunings(Case which, int dimension) {
    if (dimension == 3) return best_tunings_on_cube(which);
    switch (basis_of(which)) {
        case Case::poisson:
            return {{.constant = true}, {.constant = true, .symmetric = true}};
        case Case::variable:
            return {{.symmetric = true}};
        case Case::aniso:
            return {{.constant = true, .sweeps_down = 2, .skip = true},
                    {.constant = true, .symmetric = true, .skip = true},
                    {.constant = true, .symmetric = true, .sweeps_down = 2, .sweeps_up = 2, .skip = true}};
        case Case::convection:
            return {{.krylov = Krylov::bicgstab, .sweeps_down = 2, .sweeps_up = 2}, {.krylov = Krylov::bicgstab}};
        case Case::jumps:
            return {{.krylov = Krylov::pcg, .symmetric = true, .smoother = Smoother::jacobi, .galerkin = true},
                    {.krylov = Krylov::pcg,
                     .symmetric = true,
                     .smoother = Smoother::jacobi,
                     .galerkin = true,
                     .skip = true}};
        default:
            return {};
    }
}

}  // namespace lumr::peers
