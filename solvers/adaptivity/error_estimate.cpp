#include <lumr/solvers/adaptivity/error_estimate.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/interface/exchange_plan.hpp>
#include <lumr/solvers/adaptivity/by_place.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

using Solve = std::function<Solution(const Tessellation&)>;

// Halving h is taken to divide the error at a point by a ratio between these: order 1/3, and the schemes' own order, 2.
constexpr double slowest_ratio = 1.26;  // The cube root of 2.
constexpr double fastest_ratio = 4;
constexpr double assumed_ratio = 2;  // Without a third grid: first order, below that at a re-entrant corner.
constexpr double safety = 1.2;       // For the terms of higher order.

/// The values of `fine`, which has twice the cells, at the points of this rank's tiles of `coarse`, tile after tile.
/// Another rank may hold the same tile of `fine`.
std::vector<double> injected(const GridFunction& fine, const GridFunction& coarse) {
    std::vector<double> offered;
    const auto addresses = by_place<Address>(fine, [&](const Index& tile) {
        const Address start{fine.communicator().rank(), std::ssize(offered)};
        const UniformGrid grid = fine.tessellation().grid_at(tile);
        const auto values = fine.values_at(tile);
        for_each_point(nodes_of(coarse.tessellation().grid_at(tile)),
                       [&](const Index& node) { offered.push_back(values[grid.index_of(node + node)]); });
        return start;
    });
    ExchangePlan plan;
    for (const Index& tile : coarse.places()) {
        plan.add_run(static_cast<int>(coarse.values_at(tile).size()));
        plan.add_term(addresses[coarse.tessellation().number_of(tile)]);
    }
    plan.commit(coarse.communicator());
    std::vector<double> wanted(plan.size());
    plan.apply(offered, wanted);
    return wanted;
}

/// coarse - fine, at the points of `coarse`.
GridFunction difference(GridFunction coarse, const GridFunction& fine) {
    const std::vector<double> other = injected(fine, coarse);
    auto next = other.begin();
    for (const Index& tile : coarse.places()) {
        for (double& value : coarse.values_at(tile)) value -= *next++;
    }
    return coarse;
}

/// In each tile, among the points at every `stride`th grid line.
std::vector<double> largest_values(const GridFunction& d, int stride = 1) {
    return by_place<double>(d, [&](const Index& tile) {
        const UniformGrid grid = d.tessellation().grid_at(tile);
        const auto values = d.values_at(tile);
        double largest = 0;
        for_each_point({{}, {grid.cells[0] / stride, grid.cells[1] / stride, grid.cells[2] / stride}}, [&](Index node) {
            for (std::int64_t& i : node) i *= stride;
            largest = std::max(largest, std::abs(values[grid.index_of(node)]));
        });
        return largest;
    });
}

Tessellation doubled(const Tessellation& grid) {
    return grid.with_cells(grid.cell_counts() + grid.cell_counts());
}

/// The solution at half the cells, if there is such a grid and it can bear the problem.
std::optional<Solution> solve_halved(const Tessellation& grid, const Solve& solve) {
    Index cells = grid.cell_counts();
    for (std::int64_t& count : cells) {
        if (count % 2 != 0) return std::nullopt;
        count /= 2;
    }
    try {
        return solve(grid.with_cells(cells));
    } catch (const InputError&) {
        return std::nullopt;
    } catch (const ConvergenceError&) {
        return std::nullopt;
    }
}

/// For each place, by how much the difference of two grids exceeds the `later` one of the next two, at the same points.
/// A tile's neighbours count too, since in a small tile either difference may be passing through 0.
std::vector<double> ratios_of(const GridFunction& earlier, const GridFunction& later) {
    const Tessellation& map = earlier.tessellation();
    const std::vector<double> before = largest_values(earlier);
    const std::vector<double> after = largest_values(later, 2);
    const auto largest_around = [&](const Index& tile, const std::vector<double>& values) {
        double largest = 0;
        for_each_point({tile - Index{1, 1, 1}, tile + Index{1, 1, 1}}, [&](const Index& near) {
            if (map.has_tile_at(near)) largest = std::max(largest, values[map.number_of(near)]);
        });
        return largest;
    };
    std::vector<double> ratios(before.size(), fastest_ratio);
    for (const Index& tile : map.places()) {
        if (const double rest = largest_around(tile, after); rest > 0)
            ratios[map.number_of(tile)] = std::clamp(largest_around(tile, before) / rest, slowest_ratio, fastest_ratio);
    }
    return ratios;
}

/// A third grid shows the order, which a singularity lowers in some tiles and not in others.
std::vector<double> observed_ratios(const GridFunction& u, const Solution& fine, const GridFunction& change,
                                    const Solve& solve) {
    constexpr std::int64_t most_unknowns_of_third = 500'000;  // A larger one would cost more than all else.
    if (const auto coarse = solve_halved(u.tessellation(), solve)) return ratios_of(difference(*coarse, u), change);
    if (fine.report().unknowns << u.tessellation().dimension() <= most_unknowns_of_third)
        return ratios_of(change, difference(fine, solve(doubled(fine.tessellation()))));
    std::vector<double> assumed(u.tessellation().levels().size(), assumed_ratio);
    return assumed;
}

}  // namespace

ErrorEstimate estimate_error(const Solution& u, const Solve& solve) {
    const Solution fine = solve(doubled(u.tessellation()));
    const GridFunction change = difference(u, fine);
    const std::vector<double> changes = largest_values(change);
    const std::vector<double> ratios = observed_ratios(u, fine, change, solve);

    // The error is the sum of all the changes still to come, which form a geometric series.
    double largest = 0;
    for (std::size_t place = 0; place < changes.size(); ++place)
        largest = std::max(largest, changes[place] * ratios[place] / (ratios[place] - 1));
    ErrorEstimate estimate{safety * largest, sources_of(change, std::ranges::max(changes))};
    estimate.sources.unresolved = u.report().unresolved;
    return estimate;
}

}  // namespace lumr
