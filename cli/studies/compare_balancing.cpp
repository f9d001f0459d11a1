// Balancing on the model problem, until the residual has fallen by 1e6. d'Hennezel publishes no counts, so a row is
// `bounded` if it bears out Mandel's theory: no eigenvalue below 1, and a condition number and a count that stay small
// whatever the number of subdomains and the jumps between them.
#include <fmt/format.h>
#include <random>

#include <lumr/cli/studies/compare.hpp>
#include <lumr/cli/studies/compare_rows.hpp>
#include <lumr/problems/fem/simplex_diffusion.hpp>
#include <lumr/solvers/balancing/balancing.hpp>

namespace lumr::cli {
namespace {

struct Case {
    int dimension;
    int boxes;
    int cells_each;
};

SimplexDiffusion model_of(Case c, double jump) {
    const auto checkerboard = [=](SimplexDiffusion::Position at) {
        int sum = 0;
        for (const double x : at) sum += static_cast<int>(x * c.boxes);
        return sum % 2 == 0 ? 1 : jump;
    };
    return {.dimension = c.dimension, .cells = c.boxes * c.cells_each, .rho = checkerboard};
}

void add_case(Sheet& sheet, const std::string& name, Case c, double jump) {
    auto system = model_of(c, jump).assemble(c.boxes);
    // A symmetric load would hide most of the spectrum.
    std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to give the same table
    for (double& entry : system.load) entry = static_cast<double>(random()) / std::minstd_rand::max();
    Monitor monitor(1e-6 * VectorSpace(system.load.size()).norm(system.load), 100);
    Array x(system.load.size());
    const bool converged = Balancing(system.locals).solve(system.load, x, monitor) == StopReason::tolerance;
    const Spectrum spectrum = monitor.spectrum().value_or(Spectrum{});
    const double condition = spectrum.largest / spectrum.smallest;
    const auto add = [&](const char* figure, const Sheet::Value& computed, const char* format, bool is_small) {
        const char* verdict = !converged ? "failed" : is_small ? "bounded" : "unbounded";
        sheet.add_row(compared_row({"d'Hennezel", figure, name, "balancing"},
                                   {nullptr, computed, nullptr, verdict, converged && is_small, format}));
    };
    add("iterations", std::int64_t{monitor.iterations()}, "{}", monitor.iterations() <= (c.dimension == 2 ? 14 : 18));
    add("condition", condition, "{:.2f}", condition <= 8 && spectrum.smallest >= 0.999);
}

}  // namespace

Sheet compare_balancing(bool small, const CaseProgress& progress) {
    std::vector<Case> cases{{2, 4, 8}, {2, 8, 8}, {3, 3, 4}};
    if (!small) cases = {{2, 4, 8}, {2, 8, 8}, {2, 16, 8}, {2, 4, 16}, {2, 16, 16}, {3, 3, 4}, {3, 6, 4}, {3, 4, 8}};
    Sheet sheet;
    for (const Case c : cases)
        for (const double jump : {1.0, 1e6}) {
            const std::string name =
                fmt::format("{}^{} boxes, H/h = {}, jump {:g}", c.boxes, c.dimension, c.cells_each, jump);
            progress(fmt::format("Balancing, {}", name));
            add_case(sheet, name, c, jump);
        }
    return sheet;
}

}  // namespace lumr::cli
