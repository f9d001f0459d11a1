#include <lumr/interface/interface_solves.hpp>

#include <lumr/core/parallel.hpp>
#include <lumr/core/transport.hpp>
#include <lumr/core/tridiagonal_lu.hpp>

namespace lumr {
namespace {

/// Whether the end `s` of an interface has a condition on the derivative along that interface.
bool has_derivative_end(const Tile& tile, Side side, int s) {
    const Side inward = ends_of(side)[s == 0 ? 1 : 0];
    return tile.owns(node_on(side, s, tile.grid.cells)) &&
           tile.row_on(side, s).kind == DifferenceRow::Kind::derivative &&
           tile.row_on(side, s).star.toward(inward) != 0;
}

/// The first and last unknown of an interface. Between two Neumann ends the tangential operator may be singular, so
/// there the cross-points keep their values.
std::pair<int, int> unknowns_along(const Tile& tile, Side side) {
    const int cells = length_of(side, tile.grid.cells);
    const bool low = has_derivative_end(tile, side, 0);
    const bool high = has_derivative_end(tile, side, cells);
    if (low && high && tile.row_on(side, 0).star.sums_to_zero() && tile.row_on(side, cells).star.sums_to_zero())
        return {1, cells - 1};
    return {low ? 0 : 1, high ? cells : cells - 1};
}

Tridiagonal tangential_matrix(const Tile& tile, Side side, int first, int last) {
    const auto [backward, forward] = ends_of(side);
    Tridiagonal matrix;
    for (int s = first; s <= last; ++s) {
        const DifferenceRow& row = tile.row_on(side, s);
        const double along = is_vertical(side) ? row.center_along_y : row.center_along_x;
        matrix.lower.push_back(row.star.toward(backward));
        matrix.diagonal.push_back(row.kind == DifferenceRow::Kind::pde ? along : row.star.center);
        matrix.upper.push_back(row.star.toward(forward));
    }
    return matrix;
}

}  // namespace

InterfaceSolves::InterfaceSolves(const PhantomScheme& scheme) : scheme_(scheme) {
    const auto& tiles = scheme.tiles();
    for (std::size_t t = 0; t < tiles.size(); ++t) {
        const Tile& tile = tiles[t];
        for (const Side side : {Side::left, Side::bottom}) {
            if (tile.on_boundary(side)) continue;
            const int cells = length_of(side, tile.grid.cells);
            const auto [first, last] = unknowns_along(tile, side);
            interfaces_.push_back({.tile = t, .side = side, .first = first, .last = last});
            for (const int end : {0, cells})
                scheme.layout().add_to(end_plan_, {tile.id, node_on(side, end, tile.grid.cells)});
        }
    }
    end_plan_.commit(scheme.space().communicator());

    collectively(scheme.space().communicator(), [&] {
        parallel_for(interfaces_.size(), [&](std::size_t e) {
            Interface& interface = interfaces_[e];
            Tridiagonal matrix =
                tangential_matrix(tiles[interface.tile], interface.side, interface.first, interface.last);
            interface.end_couplings = {matrix.lower.front(), matrix.upper.back()};
            interface.solver = std::make_unique<TridiagonalLu>(std::move(matrix));
        });
    });
}

void InterfaceSolves::solve(std::span<const double> residual, std::span<double> correction) const {
    std::vector<double> ends(end_plan_.size());
    end_plan_.apply(correction, ends);
    parallel_ranges(interfaces_.size(), 16, [&](std::size_t first, std::size_t last) {
        std::vector<double> load;
        std::vector<double> solution;
        for (std::size_t e = first; e < last; ++e) {
            const Interface& interface = interfaces_[e];
            const Tile& tile = scheme_.tiles()[interface.tile];
            const auto position = [&](std::size_t k) {
                const Node node = node_on(interface.side, interface.first + static_cast<int>(k), tile.grid.cells);
                return scheme_.space().start(interface.tile) + tile.index(node);
            };
            load.resize(interface.last - interface.first + 1);
            solution.resize(load.size());
            for (std::size_t k = 0; k < load.size(); ++k) load[k] = residual[position(k)];
            load.front() -= interface.end_couplings[0] * ends[2 * e];
            load.back() -= interface.end_couplings[1] * ends[2 * e + 1];
            interface.solver->apply(load, solution);
            for (std::size_t k = 0; k < load.size(); ++k) correction[position(k)] = solution[k];
        }
    });
}

}  // namespace lumr
