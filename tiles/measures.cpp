#include <lumr/tiles/measures.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/exact_sum.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/core/transport.hpp>
#include <lumr/tiles/sampling.hpp>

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
            const int s = is_vertical(side) ? node.j : node.i;
            return node_on(side, s, grid.cells) == node && s % coarsening(u.tessellation(), id, side) != 0;
        });
    };
    const int rows_at_once = 1 + 512 / grid.cells.x;
    std::vector<double> xs;
    for (int i = 0; i <= grid.cells.x; ++i) xs.push_back(grid.x(i));
    std::vector<double> ys;
    std::vector<double> wanted;
    Points points;
    double error = 0;
    for (int first = 0; first <= grid.cells.y; first += rows_at_once) {
        ys.clear();
        for (int j = first; j < first + rows_at_once && j <= grid.cells.y; ++j) ys.push_back(grid.y(j));
        points.assign_grid(xs, ys);
        sample(exact, points, wanted);
        const double* found = &u.values(id)[index_in(grid.cells, {0, first})];
        for (int p = 0; p < std::ssize(wanted); ++p) {
            const double here = std::abs(found[p] - wanted[p]);
            if (here <= error || !is_grid_point({p % (grid.cells.x + 1), first + p / (grid.cells.x + 1)})) continue;
            error = larger(error, here);
        }
    }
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
        const double conductivity = (is_vertical(side) ? k.x : k.y)(middle.x, middle.y);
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
