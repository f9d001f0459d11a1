// Seeded random domains and vectors, and problems with known solutions.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <span>
#include <vector>

#include <lumr/core/support/array.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr::test {

inline std::vector<double> random_vector(std::size_t size, unsigned seed, double low = -1, double high = 1) {
    std::mt19937 random(seed);
    std::vector<double> values(size);
    for (double& value : values) value = std::uniform_real_distribution(low, high)(random);
    return values;
}

inline Array random_array(std::size_t size, unsigned seed, double low = -1, double high = 1) {
    const auto values = random_vector(size, seed, low, high);
    return {values.begin(), values.end()};
}

inline double max_difference(std::span<const double> a, std::span<const double> b) {
    double largest = a.size() == b.size() ? 0 : INFINITY;
    for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
        const double difference = std::abs(a[i] - b[i]);
        largest = std::isnan(difference) ? INFINITY : std::max(largest, difference);
    }
    return largest;
}

inline double max_difference(const GridFunction& u, const GridFunction& v) {
    double largest = 0;
    for (const Index& tile : u.places())
        largest = std::max(largest, max_difference(u.values_at(tile), v.values_at(tile)));
    return largest;
}

inline Tessellation unit_cube(Counts3 tiles, Counts3 cells) {
    return Tessellation::uniform({0, 1}, {0, 1}, {0, 1}, tiles, cells);
}

inline Tessellation unit_square(Counts tiles, Counts cells) {
    return Tessellation::uniform({0, 1}, {0, 1}, tiles, cells);
}

/// Up to 5 x 5 tiles of uneven widths, with gaps, with levels up to `max_level` in any arrangement.
inline Tessellation random_tessellation(unsigned seed, int max_level = 3, double gaps = 0.2) {
    std::mt19937 random(seed);
    const auto between = [&](int low, int high) { return std::uniform_int_distribution(low, high)(random); };
    const auto lines = [&] {
        std::vector<double> result{0};
        for (int count = between(1, 5); count > 0; --count) result.push_back(result.back() + 0.05 * between(2, 7));
        return result;
    };
    const auto x = lines();
    const auto y = lines();
    std::vector<int> levels((x.size() - 1) * (y.size() - 1));
    for (int& level : levels) level = between(0, 99) < 100 * gaps ? Tessellation::absent : between(0, max_level);
    levels[0] = std::max(levels[0], 0);
    return {x, y, levels, {between(2, 7), between(2, 7)}};
}

/// The same in any dimension, and smaller: up to three tiles along each axis.
inline Tessellation random_tessellation_in(int dimension, unsigned seed, int max_level, int most_cells) {
    std::mt19937 random(seed);
    Tessellation::Lines lines(dimension, {0});
    Index cells{};
    std::size_t places = 1;
    for (int axis = 0; axis < dimension; ++axis) {
        cells[axis] = 2 + random() % (most_cells - 1);
        for (unsigned count = 1 + random() % 3; count > 0; --count)
            lines[axis].push_back(lines[axis].back() + 0.25 * static_cast<double>(2 + random() % 3));
        places *= lines[axis].size() - 1;
    }
    std::vector<int> levels;
    for (std::size_t place = 0; place < places; ++place)
        levels.push_back(place > 0 && random() % 5 == 0 ? Tessellation::absent
                                                        : static_cast<int>(random() % (max_level + 1)));
    return {lines, levels, cells};
}

/// -div(grad u) = f with u = e^(xy) sin(pi x) sin(pi y).
inline Problem smooth_poisson() {
    const auto u = [](double x, double y) { return std::exp(x * y) * std::sin(M_PI * x) * std::sin(M_PI * y); };
    const auto f = [u](double x, double y) {
        const double mixed = y * std::cos(M_PI * x) * std::sin(M_PI * y) + x * std::sin(M_PI * x) * std::cos(M_PI * y);
        return (2 * M_PI * M_PI - x * x - y * y) * u(x, y) - 2 * M_PI * std::exp(x * y) * mixed;
    };
    return {.equation = {.f = f}, .exact = u};
}

inline double error_of(const Tessellation& grid, const Problem& problem, const Options& options) {
    return Solver(grid, problem, options).solve().report().error_max.value();
}

}  // namespace lumr::test
