#include <lumr/tiles/sampling.hpp>

#include <fmt/core.h>
#include <algorithm>

#include <lumr/core/error.hpp>

namespace lumr {

void Points::assign_grid(std::span<const double> xs, std::span<const double> ys) {
    x.resize(xs.size() * ys.size());
    y.resize(x.size());
    for (std::size_t j = 0; j < ys.size(); ++j) {
        std::ranges::copy(xs, &x[j * xs.size()]);
        std::fill_n(&y[j * xs.size()], xs.size(), ys[j]);
    }
}

void for_each_band_of_centres(const TileGrid& grid, const std::function<void(const Points&)>& visit) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (int i = 0; i < grid.cells.x; ++i) xs.push_back(grid.x(i + 0.5));
    Points centres;
    for (int j = 0; j < grid.cells.y; ++j) {
        ys.push_back(grid.y(j + 0.5));
        if (xs.size() * ys.size() < 512 && j + 1 < grid.cells.y) continue;
        centres.assign_grid(xs, ys);
        visit(centres);
        ys.clear();
    }
}

void sample(const Coefficient& coefficient, const Points& points, std::vector<double>& values) {
    values.resize(points.size());
    if (!values.empty()) coefficient.evaluate(points.x, points.y, values);
}

std::vector<double> sample(const Coefficient& coefficient, const Points& points) {
    std::vector<double> values;
    sample(coefficient, points, values);
    return values;
}

void require_positive(const Coefficient& k, const Points& points, std::span<const double> values) {
    const auto bad = std::ranges::find_if(values, [](double value) { return value <= 0; });
    if (bad == values.end()) return;
    const auto p = bad - values.begin();
    throw InputError(fmt::format("{} is {:.6g} at ({:.9g}, {:.9g}); k must be positive everywhere", k.label(), *bad,
                                 points.x[p], points.y[p]));
}

std::vector<double> sample_positive(const Coefficient& k, const Points& points) {
    auto values = sample(k, points);
    require_positive(k, points, values);
    return values;
}

Problem with_labels(Problem problem) {
    const auto label = [](Coefficient& coefficient, const std::string& text) {
        if (coefficient.label().empty()) coefficient = coefficient.labelled(text);
    };
    Equation& equation = problem.equation;
    for (Coefficient* k : {&equation.k.x, &equation.k.y}) label(*k, "k");
    for (Coefficient* b : {&equation.b.x, &equation.b.y}) label(*b, "b");
    label(equation.c, "c");
    label(equation.f, "f");
    if (problem.exact) label(*problem.exact, "the exact solution");
    int number = 0;
    for (BoundaryCondition& entry : problem.boundary) {
        ++number;
        if (entry.label.empty()) entry.label = fmt::format("boundary entry {}", number);
        for (Coefficient* part : {&entry.a, &entry.b, &entry.c, &entry.condition}) label(*part, entry.label);
    }
    return problem;
}

}  // namespace lumr
