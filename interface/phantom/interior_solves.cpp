#include <lumr/interface/phantom/interior_solves.hpp>

#include <algorithm>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {
namespace {

Counts inner_points(Counts cells) {
    return {cells.x - 1, cells.y - 1};
}

std::size_t inner_index(const Tile& tile, Node node) {
    return static_cast<std::size_t>(node.j - 1) * (tile.grid.cells.x - 1) + node.i - 1;
}

/// A point on a side of a tile, and the inner point next to it.
struct Rim {
    Node outer;
    Node inner;
    double coupling = 0;  ///< Of the inner row to the outer point.
};

/// The row of a point on the physical boundary: own u_outer + inward u_inner = residual.
struct BoundaryRow {
    double own;
    double inward;
};

BoundaryRow boundary_row(const Tile& tile, Side side, int s) {
    const Star& star = tile.row_on(side, s).star;
    const double inward = star.toward(opposite(side));
    // A Robin condition with a / h = -b has no diagonal at first order. Any other will do in a preconditioner.
    return {std::abs(star.center) > 1e-8 * std::abs(inward) ? star.center : -inward, inward};
}

/// Calls `visit(side, s, rim)` along the four sides, corners apart.
template <class Visit>
void for_each_rim(const Tile& tile, const Visit& visit) {
    const Stencil& stencil = tile.stencil();
    for (const Side side : all_sides) {
        const auto& couplings =
            *std::array{&stencil.west, &stencil.east, &stencil.south, &stencil.north}[static_cast<int>(side)];
        for (int s = 1; s < length_of(side, tile.grid.cells); ++s) {
            const Node outer = node_on(side, s, tile.grid.cells);
            const Node inner = outer - outward(side);
            visit(side, s, Rim{outer, inner, couplings[tile.index(inner)]});
        }
    }
}

Stencil inner_matrix(const Tile& tile) {
    Stencil matrix(inner_points(tile.grid.cells));
    for (int j = 0; j < matrix.points.y; ++j) {
        for (int i = 0; i < matrix.points.x; ++i) matrix.set_row(i, j, tile.stencil().row(i + 1, j + 1));
    }
    for_each_rim(tile, [&](Side side, int s, const Rim& rim) {
        if (!tile.on_boundary(side)) return;
        const BoundaryRow row = boundary_row(tile, side, s);
        matrix.center[inner_index(tile, rim.inner)] -= rim.coupling * row.inward / row.own;
    });
    return matrix;
}

/// Null for an exact solve, which tiles do together.
std::unique_ptr<Operator> own_solver(const Stencil& matrix, const TileSolvers& choice) {
    if (choice.custom_interior) return required(choice.custom_interior(matrix));
    if (choice.interior == InteriorSolver::exact) return nullptr;
    if (choice.interior == InteriorSolver::amg)
        throw InputError(
            "method gropp-keyes cannot have amg in its tiles; use hybrid or schwarz, or an exact interior");
    std::vector<SparseMatrix::Entry> entries;
    matrix.for_each_entry([&](std::size_t row, std::size_t column, double value) {
        entries.push_back({static_cast<int>(row), static_cast<int>(column), value});
    });
    const int size = static_cast<int>(matrix.size());
    return local_solver(SparseMatrix(size, size, entries), choice.interior, choice.fill);
}

/// Needs the correction in the tile's buffer.
void gather_inner_load(const Tile& tile, std::span<const double> residual, double* load) {
    for (int j = 1; j < tile.grid.cells.y; ++j) {
        std::copy_n(&residual[tile.index({1, j})], tile.grid.cells.x - 1, load + inner_index(tile, {1, j}));
    }
    for_each_rim(tile, [&](Side side, int s, const Rim& rim) {
        const double known = tile.on_boundary(side) ? residual[tile.index(rim.outer)] / boundary_row(tile, side, s).own
                                                    : tile.buffered(rim.outer);
        load[inner_index(tile, rim.inner)] -= rim.coupling * known;
    });
}

void scatter_inner_solution(const Tile& tile, const double* inner, std::span<const double> residual,
                            std::span<double> correction) {
    for (int j = 1; j < tile.grid.cells.y; ++j) {
        std::copy_n(inner + inner_index(tile, {1, j}), tile.grid.cells.x - 1, &correction[tile.index({1, j})]);
    }
    for_each_rim(tile, [&](Side side, int s, const Rim& rim) {
        if (!tile.on_boundary(side)) return;
        const BoundaryRow row = boundary_row(tile, side, s);
        const std::size_t p = tile.index(rim.outer);
        correction[p] = (residual[p] - row.inward * inner[inner_index(tile, rim.inner)]) / row.own;
    });
}

}  // namespace

InteriorSolves::InteriorSolves(const PhantomScheme& scheme, const std::vector<TileSolvers>& choices)
    : scheme_(scheme), own_solvers_(choices.size()), inner_values_(scheme.space().size()) {
    const auto& tiles = scheme.tiles();
    const Tessellation& tessellation = scheme.model().tessellation;
    // Counted over all ranks, so that a tile's arithmetic does not depend on the partition.
    std::array<std::size_t, Tessellation::max_level + 1> tiles_at_level{};
    for (const TileId id : tessellation.tiles()) ++tiles_at_level[tessellation.level(id)];

    collectively(scheme.space().communicator(), [&] {
        std::vector<Stencil> matrices(tiles.size(), Stencil(0));
        parallel_for(tiles.size(), [&](std::size_t t) {
            matrices[t] = inner_matrix(tiles[t]);
            own_solvers_[t] = own_solver(matrices[t], choices[t]);
        });
        std::vector<Stencil> exact_matrices;
        std::vector<bool> lock_step;
        for (std::size_t t = 0; t < tiles.size(); ++t) {
            inner_.push_back(&inner_values_[scheme.space().start(t)]);
            if (own_solvers_[t]) continue;
            lock_step.push_back(
                ExactSolves::suits_lock_step(matrices[t].points, tiles_at_level[tessellation.level(tiles[t].id)]));
            exact_matrices.push_back(std::move(matrices[t]));
            exact_inner_.push_back(inner_[t]);
        }
        exact_ = ExactSolves(std::move(exact_matrices), lock_step);
    });
}

void InteriorSolves::solve(std::span<const double> residual, std::span<double> correction) const {
    const auto& tiles = scheme_.tiles();
    scheme_.with_buffers(correction,
                         [&](std::size_t t) { gather_inner_load(tiles[t], scheme_.part(residual, t), inner_[t]); });
    exact_.solve(exact_inner_);
    parallel_for(tiles.size(), [&](std::size_t t) {
        if (own_solvers_[t]) {
            const Counts points = inner_points(tiles[t].grid.cells);
            const std::vector load(inner_[t], inner_[t] + static_cast<std::size_t>(points.x) * points.y);
            own_solvers_[t]->apply(load, {inner_[t], load.size()});
        }
        scatter_inner_solution(tiles[t], inner_[t], scheme_.part(residual, t), scheme_.part(correction, t));
    });
}

}  // namespace lumr
