#include "grid_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/error.hpp>
#include <lumr/interface/boxes/box_scheme.hpp>
#include <lumr/tiles/domain/cell_block.hpp>

namespace lumr::peers {
namespace {

int unknowns_along_side(const Tessellation& tessellation) {
    return static_cast<int>(tessellation.columns() * tessellation.cell_counts()[0]) - 1;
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

GridSystem::GridSystem(int unknowns_along_side, int axes) : side(unknowns_along_side), dimension(axes), load(size()) {
    for (const Arm arm : arms()) weights[arm].resize(size());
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
    const multilevel::BoxScheme scheme(model);
    const AssembledSystem source = scheme.assembled();

    GridSystem system(unknowns_along_side(file.tessellation), model.dimension());
    if (source.matrix.rows() != system.size()) throw Error("the unknowns are not the interior points of the grid");
    const auto node_of = [&](int unknown) {
        Index node{};
        for (int axis = 0; axis < system.dimension; ++axis)
            node[axis] = std::lround(source.points[unknown][axis] * (system.side + 1)) - 1;
        return node;
    };
    for (int unknown = 0; unknown < system.size(); ++unknown) {
        const auto from = node_of(unknown);
        const int row = system.number_of(from);
        system.load.at(row) = scheme.load()[source.positions[unknown]];
        source.matrix.for_each_in(unknown, [&](int column, double value) {
            if (value == 0) return;
            const auto arm = std::ranges::find(arm_offsets, node_of(column) - from);
            if (arm == arm_offsets.end()) throw Error("the matrix links points that are no neighbours along an axis");
            system.weights[arm - arm_offsets.begin()][row] = value;
        });
    }
    return system;
}

std::vector<double> interior_values(const GridFunction& u) {
    const Tessellation& domain = u.tessellation();
    Extent inside;
    for (int axis = 0; axis < domain.dimension(); ++axis) {
        inside.low[axis] = 1;
        inside.high[axis] = unknowns_along_side(domain);
    }
    std::vector<double> x(inside.point_count());
    for (const Index& tile : u.places()) {
        const Extent nodes = CellBlock(domain, tile).nodes();
        const auto values = u.values_at(tile);
        for_each_point(overlap_of(nodes.all_cells(), inside),  // Each point belongs to one tile.

                       [&](const Index& node) { x[inside.index_of(node)] = values[nodes.index_of(node)]; });
    }
    return x;
}

}  // namespace lumr::peers
