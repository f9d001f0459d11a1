#include <lumr/solvers/multilevel/seam_solve.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace lumr::multilevel {

template <class Real>
SeamSolve<Real>::SeamSolve(const Grid<Real>& grid)
    : grid_(grid),
      takes_two_steps_(grid.stencils->shape().symmetric),
      inverses_(grid.seams.slots()),
      diagonals_(grid.seams.slots()),
      links_(grid.layout.boxes.size()),
      products_(grid.seams.slots()) {
    grid.layout.for_each([&](std::size_t number, const Box& box) { find_rows(number, box); });
    grid.seams.sum(std::span(inverses_));
    grid.layout.for_each([&](std::size_t number, const Box& box) {
        grid.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
            Real& entry = inverses_[slot];
            entry = grid.kinds->on(box)[position].is_unknown_at(grid.cover.level()) && entry != 0 ? 1 / entry : 0;
        });
    });
}

/// All points of a seam are relaxed at once, which would overshoot where they are linked to one another. About half of
/// those links, added to the diagonal, damps that best.
template <class Real>
void SeamSolve<Real>::find_rows(std::size_t number, const Box& box) {
    constexpr Real damping = 0.6;
    constexpr int no_slot = 0;
    int* slots_from_one = scratch_for<int, SeamSolve>(box);
    box.clear(slots_from_one);
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        slots_from_one[position] = static_cast<int>(slot) + 1;
    });
    const RowStencil<Real> a = grid_.stencils->view(box);
    std::vector<Links> open(a.arms);
    const auto close = [&](const Links& run) {
        if (run.count > 0) links_[number].push_back(run);
    };
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        const RowAt at = grid_.stencils->point_at(box, position);
        Real diagonal = a.row_sum != nullptr ? a.row_sum[at.here] : 0;
        Real within = 0;
        for (int arm = 0; arm < a.arms; ++arm) {
            const Real& weight = a.weights[arm][a.is_stored_below[arm] ? at.below : at.here];
            diagonal -= weight;
            const int other = slots_from_one[position + a.steps[arm]];
            if (other == no_slot || weight == 0) continue;
            within += std::abs(weight);
            if (!takes_two_steps_) continue;
            Links& run = open[arm];
            if (run.from + run.count != static_cast<int>(slot) || run.to + run.count != other - 1 ||
                run.weights + run.count != &weight)
                close(std::exchange(run, {static_cast<int>(slot), other - 1, 0, &weight}));
            ++run.count;
        }
        diagonals_[slot] = diagonal;
        inverses_[slot] = diagonal + damping * within;
    });
    std::ranges::for_each(open, close);
}

template <class Real>
void SeamSolve<Real>::apply(std::span<Real> on_seams) const {
    grid_.seams.sum(on_seams);
    for (std::size_t slot = 0; slot < on_seams.size(); ++slot) on_seams[slot] *= inverses_[slot];
    if (!takes_two_steps_) return;

    for (std::size_t slot = 0; slot < on_seams.size(); ++slot) products_[slot] = diagonals_[slot] * on_seams[slot];
    parallel_for(links_.size(), [&](std::size_t number) {
        for (const auto [from, to, count, weights] : links_[number]) {
            for (int k = 0; k < count; ++k) products_[from + k] += weights[k] * on_seams[to + k];
        }
    });
    grid_.seams.sum(std::span(products_));
    // Chebyshev's two step lengths for the errors that the coarser grid cannot see, whose eigenvalues lie in
    // [0.4, 1.2].
    constexpr Real first = 1 / 0.52;
    constexpr Real second = 1 / 1.08;
    for (std::size_t slot = 0; slot < on_seams.size(); ++slot)
        on_seams[slot] = (first + second) * on_seams[slot] - first * second * inverses_[slot] * products_[slot];
}

template class SeamSolve<float>;
template class SeamSolve<double>;

}  // namespace lumr::multilevel
