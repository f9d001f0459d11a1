#include <lumr/tiles/model/measures.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/conductivity.hpp>

namespace lumr {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// NaN wins.
double larger(double a, double b) {
    return std::isnan(b) ? b : std::max(a, b);
}

double max_error_on_tile(const GridFunction& u, TileId id, const Coefficient& exact,
                         std::span<const Side> interpolated) {
    const TileGrid grid = u.tessellation().grid(id);
    const auto is_grid_point = [&](Node node) {
        return std::ranges::none_of(interpolated, [&](Side side) {
            return lies_on(side, node, grid.cells) &&
                   steps_along(side, node) % coarsening(u.tessellation(), id, side) != 0;
        });
    };
    const bool has_coarser_side =
        std::ranges::any_of(interpolated, [&](Side side) { return coarsening(u.tessellation(), id, side) > 1; });
    std::vector<double> wanted;
    double error = 0;
    for_each_band_of_points(grid, [&](const Points& band, std::size_t first) {
        sample(exact, band, wanted);
        const double* found = &u.values(id)[first];
        const std::size_t row = grid.cells.x + 1;
        for (std::size_t p = 0; p < wanted.size(); ++p) {
            const double here = std::abs(found[p] - wanted[p]);
            if (here <= error) continue;
            if (!has_coarser_side || is_grid_point({static_cast<int>(p % row), static_cast<int>((first + p) / row)}))
                error = larger(error, here);
        }
    });
    return error;
}

}  // namespace

Summary summarise_tile(const TileGrid& grid, std::span<const double> u) {
    Summary summary{infinity, -infinity, 0};
    for (int j = 0; j <= grid.cells.y; ++j) {
        const auto row = u.subspan(index_in(grid.cells, {0, j}), grid.cells.x + 1);
        double sum = -(row.front() + row.back()) / 2;
        for (const double value : row) {
            summary.min = std::min(summary.min, value);
            summary.max = std::max(summary.max, value);
            sum += value;
        }
        summary.integral += j == 0 || j == grid.cells.y ? sum / 2 : sum;
    }
    summary.integral *= grid.hx() * grid.hy();
    return summary;
}

Summary summarise(const GridFunction& u) {
    std::vector<Summary> tiles(u.tiles().size());
    parallel_for(tiles.size(), [&](std::size_t t) {
        tiles[t] = summarise_tile(u.tessellation().grid(u.tiles()[t]), u.values(u.tiles()[t]));
    });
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
    std::vector<double> errors(u.tiles().size());
    collectively(u.communicator(), [&] {
        parallel_for(errors.size(),
                     [&](std::size_t t) { errors[t] = max_error_on_tile(u, u.tiles()[t], exact, interpolated); });
    });
    double error = 0;
    for (const double each : errors) error = larger(error, each);
    return max_over_ranks(u.communicator(), error);
}

std::vector<double> outflow_by_differences(const GridFunction& u, const Conductivity& k, const Boundary& boundary) {
    std::vector<ExactSum> sums(boundary.entries().size());
    const auto add = [&](const Segment& segment) {
        const auto [tile, side, index] = segment;
        const TileGrid grid = u.tessellation().grid(tile);
        const auto on_segment = [&](Node inward) {
            const auto value = [&](int s) {
                return u.values(segment.tile)[index_in(grid.cells, node_on(segment.side, s, grid.cells) - inward)];
            };
            return (value(segment.index) + value(segment.index + 1)) / 2;
        };
        const Point middle = point_on(side, index + 0.5, grid);
        const double conductivity = conductivity_at(k, grid, side, index, middle);
        const RobinForm form = boundary.form(segment, middle, conductivity);
        const Node n = outward(side);
        // Where the condition gives du/dn, it is better than a difference.
        const double slope = form.a != 0 ? (form.c - form.b * on_segment({})) / form.a
                                         : (3 * on_segment({}) - 4 * on_segment(n) + on_segment(n + n)) /
                                               (2 * spacing_across(side, grid));
        sums[boundary.entry_on(segment)].add(-conductivity * slope * spacing_along(side, grid));
    };
    collectively(u.communicator(), [&] {
        for (const TileId tile : u.tiles()) boundary.for_each_segment(tile, add);
    });
    return ExactSum::totals(sums, u.communicator());
}

}  // namespace lumr
