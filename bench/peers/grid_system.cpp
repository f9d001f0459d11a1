#include "grid_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/error.hpp>
#include <lumr/interface/conservative/conservative_scheme.hpp>

namespace lumr::peers {
namespace {

int unknowns_along_side(const Tessellation& tessellation) {
    return tessellation.columns() * tessellation.cells().x - 1;
}

/// The 2-norm of `entry(row)` over all rows, relative to the load's.
template <class Entry>
double relative_norm(const GridSystem& system, const Entry& entry) {
    long double squares = 0;
    long double load_squares = 0;
    for (int row = 0; row < system.size(); ++row) {
        const long double value = entry(row);
        squares += value * value;
        load_squares += system.load[row] * system.load[row];
    }
    return static_cast<double>(std::sqrt(squares / load_squares));
}

}  // namespace

GridSystem::GridSystem(int unknowns_along_side) : side(unknowns_along_side), load(size()) {
    for (auto& arm : weights) arm.resize(size());
}

double GridSystem::residual(std::span<const double> x) const {
    return relative_norm(*this, [&](int row) {
        long double rest = load[row];  // Extended, so that the check adds no rounding of its own.
        for_each_in(row, [&](int column, long double value) { rest -= value * x[column]; });
        return rest;
    });
}

double GridSystem::rounding_floor(std::span<const double> x) const {
    return relative_norm(*this, [&](int row) {
        double sum = 0;
        for_each_in(row, [&](int column, double value) { sum += std::abs(value * x[column]); });
        return sum * std::numeric_limits<double>::epsilon() / 2;
    });
}

GridSystem assemble(const ProblemFile& file) {
    const Model model(file.tessellation, file.problem, file.options.convection.value_or(Convection::fitted));
    const ConservativeScheme scheme(model);
    const AssembledSystem source = scheme.assembled();

    GridSystem system(unknowns_along_side(file.tessellation));
    if (source.matrix.rows() != system.size()) throw Error("the unknowns are not the interior points of the grid");
    const auto node_of = [&](int unknown) {
        const auto line = [&](double position) { return static_cast<int>(std::lround(position * (system.side + 1))); };
        return std::array{line(source.points[unknown].x) - 1, line(source.points[unknown].y) - 1};
    };
    for (int unknown = 0; unknown < system.size(); ++unknown) {
        const auto from = node_of(unknown);
        const int row = from[1] * system.side + from[0];
        system.load.at(row) = scheme.load()[source.positions[unknown]];
        source.matrix.for_each_in(unknown, [&](int column, double value) {
            if (value == 0) return;
            const auto to = node_of(column);
            const auto arm = std::ranges::find(arm_offsets, std::array{to[0] - from[0], to[1] - from[1]});
            if (arm == arm_offsets.end()) throw Error("the matrix is not a five-point stencil");
            system.weights[arm - arm_offsets.begin()][row] = value;
        });
    }
    return system;
}

std::vector<double> interior_values(const GridFunction& u) {
    const int side = unknowns_along_side(u.tessellation());
    const int cells = u.tessellation().cells().x;
    std::vector<double> x(static_cast<std::size_t>(side) * side);
    for (const TileId tile : u.tiles()) {
        const auto values = u.values(tile);
        for (int j = tile.row == 0 ? 1 : 0; j < cells; ++j) {
            for (int i = tile.column == 0 ? 1 : 0; i < cells; ++i) {
                x[(tile.row * cells + j - 1) * side + tile.column * cells + i - 1] = values[j * (cells + 1) + i];
            }
        }
    }
    return x;
}

}  // namespace lumr::peers
