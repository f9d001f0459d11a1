#include <lumr/interface/conservative/conservative_outflow.hpp>

#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/tiles/conservative/boundary_shares.hpp>
#include <lumr/tiles/model/conductivity.hpp>

namespace lumr {
namespace {

/// A first-order estimate of the flow out through one end's half of a segment.
double estimated_outflow(const Model& model, const GridFunction& u, const Segment& segment, Node node) {
    const TileGrid grid = model.tessellation.grid(segment.tile);
    const auto values = u.values(segment.tile);
    const double drop = values[index_in(grid.cells, node - outward(segment.side))] - values[index_in(grid.cells, node)];
    return conductivity_behind(model.problem.equation.k, grid, segment.side, segment.index) * drop /
           spacing_across(segment.side, grid) * spacing_along(segment.side, grid) / 2;
}

}  // namespace

Flows flows_by_balance(const Model& model, const GridFunction& u,
                       const std::function<void(const SurplusVisit&)>& for_each_surplus, const SourceSums& sources,
                       std::optional<double> all_rows) {
    const Boundary& boundary = model.boundary;
    const std::size_t first_region = boundary.entries().size();
    std::vector<ExactSum> sums(first_region + model.problem.regions.size());
    ExactSum traffic;
    const auto add = [&](std::size_t outlet, double flow) {
        sums[outlet].add(flow);
        traffic.add(std::abs(flow));
    };
    for_each_surplus([&](const FixedPoint& point, double flow) {
        if (point.region) add(first_region + *point.region, flow);
        for (const Segment& segment : point.segments)
            add(boundary.entry_on(segment), flow / static_cast<double>(point.segments.size()));
    });

    ExactSum transferred;
    const auto add_segment = [&](const Segment& segment) {
        const Counts cells = model.tessellation.grid(segment.tile).cells;
        const int entry = boundary.entry_on(segment);
        const bool fixed = boundary.is_fixed(segment);
        const auto shares = fixed ? std::array<BoundaryShare, 2>{} : boundary_shares(model, segment);
        for (int end = 0; end < 2; ++end) {
            const Node node = node_on(segment.side, segment.index + end, cells);
            if (!fixed) {
                const double transfer = shares[end].transfer * u.values(segment.tile)[index_in(cells, node)];
                transferred.add(transfer);
                add(entry, transfer - shares[end].load);
                continue;
            }
            // Where two fixed entries meet, each gets its own estimate, and half of what both estimates miss.
            for (const Segment& other : boundary.touching(segment.tile, node)) {
                if (!boundary.is_fixed(other) || boundary.entry_on(other) == entry) continue;
                const double estimate = estimated_outflow(model, u, segment, node);
                sums[entry].add(estimate / 2);
                sums[boundary.entry_on(other)].add(-estimate / 2);
            }
        }
    };
    for (const TileId tile : u.tiles()) boundary.for_each_segment(tile, add_segment);
    const Communicator& ranks = model.communicator;
    const double absorbed = all_rows ? *all_rows - transferred.total(ranks) : 0;
    return {ExactSum::totals(sums, ranks), sources.net.total(ranks), absorbed,
            traffic.total(ranks) + sources.gross.total(ranks) + std::abs(absorbed)};
}

}  // namespace lumr
