#include <lumr/coarse/cross_points.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/algebra/banded_lu.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/transport.hpp>

namespace lumr {
namespace {

/// One cross-point's equation, which names cross-points by their addresses in the fine vectors.
struct CoarseRow {
    Address address;
    Node crossing;  ///< In the grid of tile lines.
    Star star;
    bool on_boundary = false;
    std::array<Address, 4> neighbours{};
};

std::vector<CoarseRow> own_rows(const PhantomScheme& scheme) {
    const PhantomLayout& layout = scheme.layout();
    std::vector<CoarseRow> rows;
    for (const Tile& tile : scheme.tiles()) {
        const Counts cells = tile.grid.cells;
        for (const Node corner : corners_of(cells)) {
            if (!tile.owns(corner)) continue;
            const DifferenceRow equation = scheme.differences().rows(tile, {corner}, Differences::Grid::coarse)[0];
            CoarseRow row{layout.address({tile.id, corner}),
                          {tile.id.column + corner.i / cells.x, tile.id.row + corner.j / cells.y},
                          equation.star,
                          equation.kind != DifferenceRow::Kind::pde};
            for (const Side side : all_sides) {
                if (row.star.toward(side) == 0) continue;
                const Node next = corner + Node{outward(side).i * cells.x, outward(side).j * cells.y};
                row.neighbours[static_cast<int>(side)] = layout.address(layout.terms({tile.id, next})[0].source);
            }
            rows.push_back(row);
        }
    }
    return rows;
}

/// The position of a cross-point among rows that are in the order of their addresses.
std::size_t find(const std::vector<CoarseRow>& rows, Address address) {
    return std::ranges::lower_bound(rows, address, {}, &CoarseRow::address) - rows.begin();
}

/// Across a part that is one tile wide, two Neumann rows say only that each other's values are equal, and the system
/// is singular; so it is on a floating piece. Rows from which no chain of couplings leads to a level for u are
/// grounded, one at a time.
void anchor_floating_rows(std::vector<CoarseRow>& rows) {
    std::vector<std::vector<std::size_t>> dependants(rows.size());
    std::vector<bool> anchored(rows.size());
    std::vector<std::size_t> reached;
    for (std::size_t r = 0; r < rows.size(); ++r) {
        if (!rows[r].star.sums_to_zero()) reached.push_back(r);
        for (const Side side : all_sides) {
            if (rows[r].star.toward(side) != 0)
                dependants[find(rows, rows[r].neighbours[static_cast<int>(side)])].push_back(r);
        }
    }
    const auto spread = [&] {
        while (!reached.empty()) {
            const std::size_t r = reached.back();
            reached.pop_back();
            if (anchored[r]) continue;
            anchored[r] = true;
            reached.insert(reached.end(), dependants[r].begin(), dependants[r].end());
        }
    };
    spread();
    for (const bool on_boundary : {false, true}) {
        for (std::size_t r = 0; r < rows.size(); ++r) {
            if (anchored[r] || rows[r].on_boundary != on_boundary) continue;
            rows[r].star.center *= 2;
            reached.push_back(r);
            spread();
        }
    }
}

/// Numbers the cross-points line by line, along the shorter way, which keeps the band narrow.
std::vector<int> number_by_lines(const std::vector<CoarseRow>& rows, const Tessellation& tessellation) {
    const bool by_rows = tessellation.columns() <= tessellation.rows();
    std::vector<int> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int r) {
        const Node crossing = rows[r].crossing;
        return by_rows ? std::pair(crossing.j, crossing.i) : std::pair(crossing.i, crossing.j);
    });
    std::vector<int> numbers(rows.size());
    for (std::size_t k = 0; k < order.size(); ++k) numbers[order[k]] = static_cast<int>(k);
    return numbers;
}

/// By LAPACK's banded LU, unless the band is so wide that a sparse one is faster.
std::unique_ptr<Operator> factor_alone(int size, const std::vector<SparseMatrix::Entry>& entries) {
    constexpr int widest_band = 150;
    int bandwidth = 0;
    for (const auto& entry : entries) bandwidth = std::max(bandwidth, std::abs(entry.row - entry.column));
    if (bandwidth > widest_band) return std::make_unique<SparseLu>(SparseMatrix(size, size, entries));
    auto lu = std::make_unique<BandedLu>(size, bandwidth);
    for (const auto& entry : entries) lu->at(entry.row, entry.column) = entry.value;
    lu->factor();
    return lu;
}

}  // namespace

CrossPointSolve::CrossPointSolve(const PhantomScheme& scheme, CoarseSolve how)
    : communicator_(scheme.space().communicator()) {
    std::vector<CoarseRow> rows;
    collectively(communicator_, [&] { rows = own_rows(scheme); });
    for (const CoarseRow& row : rows) positions_.push_back(row.address.index);
    rows = gather_all(communicator_, std::move(rows));  // They are now in the order of their addresses.
    anchor_floating_rows(rows);
    first_own_ = find(rows, {communicator_.rank(), 0});
    rows_ = number_by_lines(rows, scheme.model().tessellation);

    const int size = static_cast<int>(rows.size());
    constexpr int most_redundant = 20'000;
    distributed_ = how == CoarseSolve::distributed ||
                   (how == CoarseSolve::automatic && communicator_.size() > 1 && size > most_redundant);
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t r = distributed_ ? first_own_ : 0;
         r < (distributed_ ? first_own_ + positions_.size() : rows.size()); ++r) {
        entries.push_back({rows_[r], rows_[r], rows[r].star.center});
        for (const Side side : all_sides) {
            const double value = rows[r].star.toward(side);
            if (value != 0)
                entries.push_back({rows_[r], rows_[find(rows, rows[r].neighbours[static_cast<int>(side)])], value});
        }
    }
    solver_ = distributed_ ? communicator_.transport().factor_together(size, entries) : factor_alone(size, entries);
}

void CrossPointSolve::solve(std::span<const double> residual, std::span<double> correction) const {
    std::vector<double> injected;
    for (const std::size_t position : positions_) injected.push_back(residual[position]);
    if (!distributed_) injected = gather_all(communicator_, std::move(injected));
    std::vector<double> load(rows_.size());
    std::vector<double> solution(rows_.size());
    for (std::size_t r = 0; r < injected.size(); ++r) load[rows_[distributed_ ? first_own_ + r : r]] = injected[r];
    solver_->apply(load, solution);
    for (std::size_t p = 0; p < positions_.size(); ++p) correction[positions_[p]] = solution[rows_[first_own_ + p]];
}

}  // namespace lumr
