#include <lumr/solvers/tightening.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/tiles/conductivity.hpp>
#include <lumr/tiles/sampling.hpp>

namespace lumr {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The levels that the boundary conditions set for u, and the largest conductance that passes one on.
struct BoundaryLevels {
    double lowest = infinity;
    double highest = -infinity;
    double conductance = 0;

    explicit BoundaryLevels(const Model& model) {
        const auto& entries = model.boundary.entries();
        const auto add = [&](const Segment& segment) {
            const TileGrid grid = model.tessellation.grid(segment.tile);
            const double k = conductivity_behind(model.problem.equation.k, grid, segment.side, segment.index);
            const RobinForm form = model.boundary.form(segment, point_on(segment.side, segment.index + 0.5, grid), k);
            if (form.b == 0) return;
            lowest = std::min(lowest, form.c / form.b);
            highest = std::max(highest, form.c / form.b);
            if (form.c == 0) return;
            const bool fixed = model.boundary.is_fixed(segment);
            conductance =
                std::max(conductance, fixed ? k : k * std::abs(form.b / form.a) * spacing_across(segment.side, grid));
        };
        if (std::ranges::all_of(entries, [](const BoundaryCondition& entry) { return entry.c.constant() == 0.0; }))
            return;
        for (const TileId tile : model.tessellation.tiles()) model.boundary.for_each_segment(tile, add);
    }
};

/// Some thousands of cell centres, spread over all tiles.
Points scattered_centres(const Tessellation& tessellation) {
    const auto tiles = tessellation.tiles();
    Points points;
    for (std::size_t p = 0; p < 4096; ++p) {
        const TileGrid grid = tessellation.grid(tiles[p * tiles.size() / 4096]);
        const auto cell = [&](double step, int cells) {
            return std::floor(std::fmod(static_cast<double>(p) * step, 1) * cells) + 0.5;
        };
        points.add({grid.x(cell(0.7548776662, grid.cells.x)), grid.y(cell(0.5698402910, grid.cells.y))});
    }
    return points;
}

}  // namespace

double tightening(const Model& model) {
    const BoundaryLevels levels(model);
    if (levels.conductance == 0) return 1;
    const Equation& equation = model.problem.equation;
    const Points points = scattered_centres(model.tessellation);
    const auto kx = sample_positive(equation.k.x, points);
    const auto ky = sample_positive(equation.k.y, points);
    const auto c = sample(equation.c, points);
    const auto f = sample(equation.f, points);
    const double magnitude = std::max(-levels.lowest, levels.highest);
    const auto width = [](const std::vector<double>& lines) { return lines.back() - lines.front(); };
    const double length = std::min(width(model.tessellation.x_lines()), width(model.tessellation.y_lines()));
    double variation = levels.highest - levels.lowest;
    double weakest = infinity;
    for (std::size_t p = 0; p < points.size(); ++p) {
        const double k = std::max(kx[p], ky[p]);
        weakest = std::min(weakest, k);
        variation =
            std::max(variation, std::abs(f[p] - c[p] * levels.highest) / (10 * k / (length * length) + std::abs(c[p])));
    }
    constexpr double harmless = 10;  // Swelling by this much is part of what a tolerance means.
    const double hidden = std::min(1.0, variation / magnitude) * std::min(1.0, weakest / levels.conductance);
    return std::clamp(harmless * hidden, 1e-12, 1.0);
}

}  // namespace lumr
