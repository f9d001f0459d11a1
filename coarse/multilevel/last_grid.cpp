#include <lumr/coarse/multilevel/last_grid.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {
namespace {

/// Factoring more would take longer than starting MPI and setting BoomerAMG up.
int most_rows_to_factor(int dimension, bool is_positive) {
    if (dimension < 3) return 300'000;
    return is_positive ? 40'000 : 100'000;  // BoomerAMG is less sure to serve the others.
}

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
LastGrid<Real>::LastGrid(const Grid<Real>& grid, bool is_positive) : grid_(grid), positions_(own_unknowns(grid)) {
    SpreadMatrix matrix(grid.cover.communicator(), positions_.size());
    std::vector<int> numbers(grid.layout.size);  // From 1 at first, so that a sum gives them to all boxes.
    for (int k = 0; k < matrix.own_rows; ++k) numbers[positions_[k]] = matrix.first_row + k + 1;
    grid.seams.sum_in(grid.layout, numbers.data());
    for (int& number : numbers) --number;

    const auto for_each_entry = [&](const Box& box, const GridElements::EntryVisit& visit) {
        grid.stencils->for_each_entry(box, visit);
    };
    if (matrix.rows <= most_rows_to_factor(grid.cover.tree().map().dimension, is_positive) || !has_amg()) {
        elements_ =
            std::make_unique<GridElements>(grid.cover, grid.layout, numbers, matrix.rows, for_each_entry, is_positive);
        return;
    }
    for (const Box& box : grid.layout.boxes) {
        for_each_entry(box, [&](std::ptrdiff_t from, std::ptrdiff_t to, double value) {
            const int row = numbers[box.start + from];
            const int column = numbers[box.start + to];
            if (row >= 0 && column >= 0) matrix.entries.push_back({row, column, value});
        });
    }
    amg_ = amg_cycle(std::move(matrix));
}

template <class Real>
void LastGrid<Real>::solve(const Real* shares, Real* x) const {
    if (elements_) return elements_->solve(shares, x);
    const auto for_each_box = [&](const auto& work) { std::ranges::for_each(grid_.layout.boxes, work); };
    for_each_box([&](const Box& box) { std::copy_n(shares + box.start, box.size(), x + box.start); });
    grid_.seams.sum_in(grid_.layout, x);
    std::vector<double> solution(positions_.size());
    amg_->apply(picked(x, positions_), solution);
    for_each_box([&](const Box& box) { std::fill_n(x + box.start, box.size(), Real{}); });
    for (std::size_t k = 0; k < positions_.size(); ++k) x[positions_[k]] = static_cast<Real>(solution[k]);
    grid_.seams.sum_in(grid_.layout, x);
}

template class LastGrid<float>;
template class LastGrid<double>;

}  // namespace lumr::multilevel
