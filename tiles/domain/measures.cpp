#include <lumr/tiles/domain/measures.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/domain/surroundings.hpp>

namespace lumr {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// NaN wins.
double larger(double a, double b) {
    return std::isnan(b) ? b : std::max(a, b);
}

double max_error_on_tile(const GridFunction& u, const Index& place, const Coefficient& exact,
                         std::span<const Side> interpolated) {
    const UniformGrid grid = u.tessellation().grid_at(place);
    const auto hangs = [&](const Index& node) {
        const auto has_it = [&](Side side) {
            return node[axis_of(side)] == (is_high(side) ? grid.cells[axis_of(side)] : 0);
        };
        return std::ranges::any_of(interpolated, has_it) && Surroundings(u.tessellation(), place, node).hanging_axis();
    };
    const bool may_hang = u.tessellation().level_at(place) > 0;
    std::vector<double> wanted;
    double error = 0;
    for_each_band_of_points(grid, [&](const Points& band, std::size_t first) {
        sample(exact, band, wanted);
        const double* found = &u.values_at(place)[first];
        for (std::size_t p = 0; p < wanted.size(); ++p) {
            const double here = std::abs(found[p] - wanted[p]);
            if (here <= error) continue;
            if (!may_hang || !hangs(nodes_of(grid).point_at(static_cast<std::int64_t>(first + p))))
                error = larger(error, here);
        }
    });
    return error;
}

}  // namespace

Summary summarise_tile(const GridFunction& u, const Index& place) {
    const UniformGrid grid = u.tessellation().grid_at(place);
    std::vector<double> weights(grid.cells[0] + 1);
    for (std::int64_t cell = 0; cell < grid.cells[0]; ++cell) {
        const auto line = [&](int step) { return grid.line(0, static_cast<double>(cell + step)); };
        for (const int end : {0, 1})
            weights[cell + end] += half_girth(u.tessellation().geometry(), line(0), line(1), end) / 2;
    }
    const std::span<const double> values = u.values_at(place);
    Summary summary{infinity, -infinity, 0};
    for_each_row(nodes_of(grid), [&](const Index& first) {
        const double* row = &values[grid.index_of(first)];
        double sum = 0;
        for (std::size_t i = 0; i < weights.size(); ++i) {
            summary.min = std::min(summary.min, row[i]);
            summary.max = std::max(summary.max, row[i]);
            sum += weights[i] * row[i];
        }
        for (int axis = 1; axis < grid.dimension; ++axis)
            sum /= first[axis] == 0 || first[axis] == grid.cells[axis] ? 2 : 1;
        summary.integral += sum;
    });
    summary.integral *= grid.cell_volume();
    return summary;
}

Summary summarise(const GridFunction& u) {
    std::vector<Summary> tiles(u.places().size());
    parallel_for(tiles.size(), [&](std::size_t t) { tiles[t] = summarise_tile(u, u.places()[t]); });
    Summary all{infinity, -infinity, 0};
    ExactSum integral;
    for (const Summary& tile : tiles) {
        all.min = std::min(all.min, tile.min);
        all.max = std::max(all.max, tile.max);
        integral.add(tile.integral);
    }
    const Communicator& ranks = u.communicator();
    return {-max_over_ranks(ranks, -all.min), max_over_ranks(ranks, all.max), integral.total(ranks)};
}

double max_error(const GridFunction& u, const Coefficient& exact, std::span<const Side> interpolated) {
    std::vector<double> errors(u.places().size());
    collectively(u.communicator(), [&] {
        parallel_for(errors.size(),
                     [&](std::size_t t) { errors[t] = max_error_on_tile(u, u.places()[t], exact, interpolated); });
    });
    double error = 0;
    for (const double each : errors) error = larger(error, each);
    return max_over_ranks(u.communicator(), error);
}

}  // namespace lumr
