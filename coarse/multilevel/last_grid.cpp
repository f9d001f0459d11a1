#include <lumr/coarse/multilevel/last_grid.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {
namespace {

/// Factoring more would take longer than starting MPI and setting BoomerAMG up.
constexpr int most_rows_to_factor = 100'000;

/// The ranks that have rows factor the whole matrix. Usually that is one, and then no message is needed.
class GatheredLu final : public Operator {
public:
    explicit GatheredLu(SpreadMatrix matrix) : first_row_(matrix.first_row) {
        const Communicator ranks = matrix.communicator;
        const bool has_work = matrix.own_rows > 0 || !matrix.entries.empty();
        if (sum_over_ranks(ranks, has_work ? 1 : 0) > 1) among_ = ranks;
        const auto entries = gather_all(among_, std::move(matrix.entries));
        collectively(ranks, [&] {
            if (matrix.own_rows > 0)
                factors_ = std::make_unique<SparseLu>(SparseMatrix(matrix.rows, matrix.rows, entries));
        });
    }

    void apply(std::span<const double> in, std::span<double> out) const override {
        const auto load = gather_all(among_, std::vector(in.begin(), in.end()));
        if (!factors_) return;
        std::vector<double> solution(load.size());
        factors_->apply(load, solution);
        std::copy_n(solution.begin() + first_row_, out.size(), out.begin());
    }

private:
    int first_row_;
    Communicator among_;
    std::unique_ptr<Operator> factors_;
};

/// A point that several boxes have is an unknown of the first.
template <class Real>
std::vector<std::size_t> own_unknowns(const Grid<Real>& grid) {
    const std::vector<bool> is_first = grid.seams.first_of_their_point();
    std::vector<std::size_t> positions;
    for (std::size_t b = 0; b < grid.layout.boxes.size(); ++b) {
        const Box& box = grid.layout.boxes[b];
        std::vector<bool> is_own(box.size(), true);
        grid.seams.for_each_slot(b,
                                 [&](std::size_t slot, std::ptrdiff_t position) { is_own[position] = is_first[slot]; });
        for (std::ptrdiff_t p = 0; p < box.size(); ++p) {
            if (is_own[p] && grid.kinds->on(box)[p].is_unknown_at(0)) positions.push_back(box.start + p);
        }
    }
    return positions;
}

}  // namespace

template <class Real>
LastGrid<Real>::LastGrid(const Grid<Real>& grid) : grid_(grid), positions_(own_unknowns(grid)) {
    SpreadMatrix matrix(grid.cover.communicator(), positions_.size());
    std::vector<double> ordinals(grid.layout.size);  // From 1, so that 0 is no unknown.
    for (int k = 0; k < matrix.own_rows; ++k) ordinals[positions_[k]] = matrix.first_row + k + 1;
    grid.seams.sum_in(grid.layout, ordinals.data());
    for (const Box& box : grid.layout.boxes) {
        grid.stencils->for_each_entry(box, [&](std::ptrdiff_t from, std::ptrdiff_t to, double value) {
            const int row = static_cast<int>(ordinals[box.start + from]) - 1;
            const int column = static_cast<int>(ordinals[box.start + to]) - 1;
            if (row >= 0 && column >= 0) matrix.entries.push_back({row, column, value});
        });
    }
    if (matrix.rows > most_rows_to_factor && has_amg()) {
        solver_ = amg_cycle(std::move(matrix));
    } else {
        solver_ = std::make_unique<GatheredLu>(std::move(matrix));
    }
}

template <class Real>
void LastGrid<Real>::solve(const Real* shares, Real* x) const {
    const auto for_each_box = [&](const auto& work) { std::ranges::for_each(grid_.layout.boxes, work); };
    for_each_box([&](const Box& box) { std::copy_n(shares + box.start, box.size(), x + box.start); });
    grid_.seams.sum_in(grid_.layout, x);
    std::vector<double> solution(positions_.size());
    solver_->apply(picked(x, positions_), solution);
    for_each_box([&](const Box& box) { std::fill_n(x + box.start, box.size(), Real{}); });
    for (std::size_t k = 0; k < positions_.size(); ++k) x[positions_[k]] = static_cast<Real>(solution[k]);
    grid_.seams.sum_in(grid_.layout, x);
}

template class LastGrid<float>;
template class LastGrid<double>;

}  // namespace lumr::multilevel
