#include <lumr/interface/phantom/interface_solves.hpp>

#include <algorithm>

#include <lumr/core/algebra/tridiagonal_lu.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/local/local_solver.hpp>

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

}  // namespace

InterfaceSolves::InterfaceSolves(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices,
                                 const InteriorSolves& interiors)
    : scheme_(scheme) {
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

    const Communicator& communicator = scheme.space().communicator();
    const auto probing = std::ranges::count(choices, InterfaceSolver::probe, &TileSolvers::interface);
    const Array row_sums = sum_over_ranks(communicator, probing) > 0 ? schur_row_sums(interiors) : Array();
    collectively(communicator, [&] {
        parallel_for(interfaces_.size(),
                     [&](std::size_t e) { factor(interfaces_[e], choices[interfaces_[e].tile], row_sums); });
    });
}

std::size_t InterfaceSolves::position(const Interface& interface, int s) const {
    const Tile& tile = scheme_.tiles()[interface.tile];
    return scheme_.space().start(interface.tile) + tile.index(node_on(interface.side, s, tile.grid.cells));
}

/// Probes each interface alone: puts ones on it, extends them into its two tiles, and applies the operator. Interfaces
/// that share no tile do not see one another, so four rounds, for the even and odd lines each way, serve them all.
Array InterfaceSolves::schur_row_sums(const InteriorSolves& interiors) const {
    const Array no_load = scheme_.space().zeros();
    Array sums = no_load;
    Array product(no_load.size());
    for (int round = 0; round < 4; ++round) {
        std::vector<std::size_t> probed;
        for (const Interface& interface : interfaces_) {
            const Tile& tile = scheme_.tiles()[interface.tile];
            if ((is_vertical(interface.side) ? tile.id.column % 2 : 2 + tile.id.row % 2) != round) continue;
            for (int s = 1; s < length_of(interface.side, tile.grid.cells); ++s)
                probed.push_back(position(interface, s));
        }
        Array ones = no_load;
        for (const std::size_t p : probed) ones[p] = 1;
        interiors.solve(no_load, ones);
        scheme_.apply(ones, product);
        for (const std::size_t p : probed) sums[p] = product[p];
    }
    return sums;
}

void InterfaceSolves::factor(Interface& interface, const TileSolvers& choice, const Array& row_sums) const {
    const InterfaceSolver kind = choice.interface;
    const Tile& tile = scheme_.tiles()[interface.tile];
    const Side side = interface.side;
    const int cells = length_of(side, tile.grid.cells);
    Tridiagonal matrix;
    for (int s = interface.first; s <= interface.last; ++s) {
        const DifferenceRow& row = tile.row_on(side, s);
        const double lower = matrix.lower.emplace_back(row.star.toward(ends_of(side)[0]));
        const double upper = matrix.upper.emplace_back(row.star.toward(ends_of(side)[1]));
        if (kind == InterfaceSolver::truncated || row.kind != DifferenceRow::Kind::pde) {
            matrix.diagonal.push_back(row.star.center);
        } else if (kind == InterfaceSolver::tangential) {
            matrix.diagonal.push_back(is_vertical(side) ? row.center_along_y : row.center_along_x);
        } else {
            matrix.diagonal.push_back(row_sums[position(interface, s)] - (s > 1 ? lower : 0) -
                                      (s < cells - 1 ? upper : 0));
        }
    }
    interface.end_couplings = {matrix.lower.front(), matrix.upper.back()};
    interface.solver = choice.custom_interface ? required(choice.custom_interface(matrix))
                                               : std::make_unique<TridiagonalLu>(std::move(matrix));
}

void InterfaceSolves::solve(std::span<const double> residual, std::span<double> correction) const {
    std::vector<double> ends(end_plan_.size());
    end_plan_.apply(correction, ends);
    parallel_ranges(interfaces_.size(), 16, [&](std::size_t first, std::size_t last) {
        std::vector<double> load;
        std::vector<double> solution;
        for (std::size_t e = first; e < last; ++e) {
            const Interface& interface = interfaces_[e];
            load.clear();
            for (int s = interface.first; s <= interface.last; ++s) load.push_back(residual[position(interface, s)]);
            load.front() -= interface.end_couplings[0] * ends[2 * e];
            load.back() -= interface.end_couplings[1] * ends[2 * e + 1];
            solution.resize(load.size());
            interface.solver->apply(load, solution);
            for (int s = interface.first; s <= interface.last; ++s)
                correction[position(interface, s)] = solution[s - interface.first];
        }
    });
}

}  // namespace lumr
