#include <lumr/solvers/adaptivity/error_estimate.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/interface/exchange_plan.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

using Solve = std::function<Solution(const Tessellation&)>;

// Halving h is taken to divide the error by a ratio between these: order 1/3, and the schemes' own order, 2.
constexpr double slowest_ratio = 1.26;  // The cube root of 2.
constexpr double fastest_ratio = 4;
constexpr double safety = 1.1;  // For the terms of higher order.

constexpr double spike = 0.5;  // A second difference above this share of the largest error marks a spike.

/// The sizes of a tile's second differences.
struct Roughness {
    double peak = 0;
    double mean = 0;
};

/// A value for each place, on every rank, from the rank that holds its tile in `u`.
template <class Value, class OfTile>
std::vector<Value> by_place(const GridFunction& u, const OfTile& of_tile) {
    struct Entry {
        std::size_t place;
        Value value;
    };
    std::vector<Entry> mine;
    for (const Index& tile : u.places()) mine.push_back({u.tessellation().number_of(tile), of_tile(tile)});
    std::vector<Value> all(u.tessellation().levels().size());
    for (const Entry& entry : gather_all(u.communicator(), std::move(mine))) all[entry.place] = entry.value;
    return all;
}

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

std::vector<double> largest_values(const GridFunction& d) {
    return by_place<double>(d, [&](const Index& tile) {
        const auto [low, high] = std::ranges::minmax(d.values_at(tile));
        return std::max(-low, high);
    });
}

/// The error e obeys A e = truncation error, so its second differences are large where it arises and small where it
/// only spreads. For the Laplacian they go as the fourth differences of u; unlike those, they see rough coefficients.
std::vector<Roughness> second_differences(const GridFunction& d) {
    return by_place<Roughness>(d, [&](const Index& tile) {
        const UniformGrid grid = d.tessellation().grid_at(tile);
        const Extent inner{corner_step((1 << grid.dimension) - 1), nodes_of(grid).all_cells().high};
        const Index stride = nodes_of(grid).strides();
        const double* values = d.values_at(tile).data();
        Roughness roughness;
        for_each_point(inner, [&](const Index& node) {
            const double* value = values + grid.index_of(node);
            double here = 0;
            for (int axis = 0; axis < grid.dimension; ++axis)
                here += std::abs(value[-stride[axis]] - 2 * *value + value[stride[axis]]);
            roughness.peak = std::max(roughness.peak, here);
            roughness.mean += here;
        });
        roughness.mean /= static_cast<double>(inner.point_count());
        return roughness;
    });
}

/// A spike of error, as at a singularity, is found by the peaks. Smooth error is the sum of what all points send, and
/// the mean is a tile's share for each unknown; there the peaks would only chase the ripples at changes of level.
std::vector<double> sources_of(const GridFunction& d, double largest_value) {
    const std::vector<Roughness> tiles = second_differences(d);
    const bool has_spike = std::ranges::max(tiles, {}, &Roughness::peak).peak > spike * largest_value;
    std::vector<double> sources(tiles.size());
    std::ranges::transform(tiles, sources.begin(), has_spike ? &Roughness::peak : &Roughness::mean);
    return sources;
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

/// The sum of all the changes still to come, over the first, if each is to the next as `earlier` is to `later`.
double geometric_sum(double earlier, double later) {
    const double ratio = later > 0 ? std::clamp(earlier / later, slowest_ratio, fastest_ratio) : fastest_ratio;
    return ratio / (ratio - 1);
}

}  // namespace

ErrorEstimate estimate_error(const GridFunction& u, const Solve& solve) {
    const Solution fine = solve(doubled(u.tessellation()));
    const GridFunction change = difference(u, fine);
    const std::vector<double> changes = largest_values(change);

    // A third grid shows the order, which a singularity lowers in some tiles and not in others.
    const std::optional<Solution> coarse = solve_halved(u.tessellation(), solve);
    const std::vector<double> earlier = coarse ? largest_values(difference(*coarse, u)) : changes;
    const std::vector<double> later =
        coarse ? changes : largest_values(difference(fine, solve(doubled(fine.tessellation()))));

    double largest = 0;
    for (std::size_t place = 0; place < changes.size(); ++place) {
        largest = std::max(largest, changes[place] * geometric_sum(earlier[place], later[place]));
    }
    return {safety * largest, sources_of(change, std::ranges::max(changes))};
}

}  // namespace lumr
