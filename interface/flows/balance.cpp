#include <lumr/interface/flows/balance.hpp>

#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/tiles/conservative/boundary_shares.hpp>
#include <lumr/tiles/domain/surroundings.hpp>

namespace lumr {
namespace {

/// A first-order estimate of the flow out through one corner's share of a face.
double estimated_outflow(const Model& model, std::span<const double> u, const FaceShape& face, int corner) {
    const Index node = face.node(corner);
    const double drop = u[face.grid().index_of(node - normal_of(face.side()))] - u[face.grid().index_of(node)];
    return conductivity_behind(model, face) * drop / face.depth() * face.corner_area(corner, model.geometry());
}

/// Calls `visit(node, weight)` for the points that take the balance of a point on the boundary: itself, or if it hangs
/// on the edge of a coarser tile, the two beside it there.
template <class Visit>
void for_each_taker(const Tessellation& tessellation, const Index& tile, const Index& node, const Visit& visit) {
    const Surroundings around(tessellation, tile, node);
    const auto axis = around.hanging_axis();
    if (!axis) return visit(node, 1.0);
    const std::int64_t past = node[*axis] % around.coarsening();
    const double fraction = static_cast<double>(past) / static_cast<double>(around.coarsening());
    visit(node - step_along(*axis, past), 1 - fraction);
    visit(node + step_along(*axis, around.coarsening() - past), fraction);
}

bool is_on_edge_of_side(const FaceShape& face, const Index& node) {
    for (int number = 0; number < face.tangents(); ++number) {
        const int axis = face.tangent(number);
        if (node[axis] == 0 || node[axis] == face.grid().cells[axis]) return true;
    }
    return false;
}

/// Where fixed entries meet, they have shared the surplus evenly. This gives each its own estimate instead, and an even
/// share of what all the estimates miss.
void settle_between_entries(const Model& model, const GridFunction& u, const Face& face, const FaceShape& shape,
                            std::vector<ExactSum>& sums) {
    const int entry = model.boundary.entry_on(face);
    const bool is_uniform = model.boundary.is_uniform(face.tile, face.side);
    for (int corner = 0; corner < shape.corners(); ++corner) {
        if (is_uniform && !is_on_edge_of_side(shape, shape.node(corner))) continue;
        for_each_taker(model.tessellation, face.tile, shape.node(corner), [&](const Index& node, double weight) {
            FixedEntries(model, face.tile, node).for_each_share([&](int other, double share) {
                if (other == entry) return;
                const double estimate =
                    weight * share * estimated_outflow(model, u.values_at(face.tile), shape, corner);
                sums[entry].add(estimate);
                sums[other].add(-estimate);
            });
        });
    }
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
        point.entries.for_each_share([&](int entry, double share) { add(entry, share * flow); });
    });

    ExactSum transferred;
    const auto add_face = [&](const Face& face, const FaceShape& shape) {
        if (first_region > 1 && boundary.is_fixed(face)) settle_between_entries(model, u, face, shape, sums);
        const auto at_node = [&](const Index& node) { return u.values_at(face.tile)[shape.grid().index_of(node)]; };
        for_each_flow(model, face, shape, at_node, [&](int entry, const BoundaryShares& shares) {
            for (int corner = 0; corner < shape.corners(); ++corner) {
                const double transfer = shares[corner].transfer * at_node(shape.node(corner));
                transferred.add(transfer);
                add(entry, transfer - shares[corner].load);
            }
        });
    };
    for (const Index& tile : u.places()) boundary.for_each_face(tile, add_face);
    const Communicator& ranks = model.communicator;
    const double absorbed = all_rows ? *all_rows - transferred.total(ranks) : 0;
    return {ExactSum::totals(sums, ranks), sources.net.total(ranks), absorbed,
            traffic.total(ranks) + sources.gross.total(ranks) + std::abs(absorbed)};
}

}  // namespace lumr
