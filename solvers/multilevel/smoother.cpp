#include <lumr/solvers/multilevel/smoother.hpp>

#include <algorithm>
#include <cmath>

namespace lumr::multilevel {

template <class Real>
Smoother<Real>::Smoother(const Grid<Real>& grid, int sweeps)
    : grid_(grid),
      has_two_colours_(grid.stencils->arms().reach() == Arms::Reach::axes),
      stages_(has_two_colours_ ? 2 * sweeps : sweeps),
      inverses_(grid.layout, 1, Planes<Real>::Start::unset),
      seam_inverses_(grid.seams.slots()),
      on_seams_(grid.seams.slots()) {
    grid.layout.for_each([&](std::size_t number, const Box& /*box*/) { find_inverses(number); });
    inverses_.find_repeats(grid.layout);
    grid.seams.sum(std::span(seam_inverses_));
    grid.layout.for_each([&](std::size_t number, const Box& box) {
        grid.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
            Real& entry = seam_inverses_[slot];
            entry = grid.kinds->on(box)[position].is_unknown_at(grid.cover.level()) && entry != 0 ? 1 / entry : 0;
        });
    });
}

/// All points of a seam are relaxed at once, which would overshoot where they are linked to one another. Half of those
/// links added to the diagonal damps that best.
template <class Real>
void Smoother<Real>::find_inverses(std::size_t number) {
    const Box& box = grid_.layout.boxes[number];
    const Stencils<Real>& a = *grid_.stencils;
    Real* inverses = inverses_.on(box);
    a.find_diagonal(box, inverses);

    char* is_on_seam = scratch_for<char, Smoother>(box);
    box.clear(is_on_seam);
    grid_.seams.for_each_slot(number, [&](std::size_t /*slot*/, std::ptrdiff_t position) { is_on_seam[position] = 1; });
    const RowStencil<Real> view = a.view(box);
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        seam_inverses_[slot] = std::exchange(inverses[position], 0);
        for (int arm = 0; arm < view.arms; ++arm) {
            if (is_on_seam[position + view.steps[arm]] != 0)
                seam_inverses_[slot] += std::abs(a.weights(box, arm)[position]) / 2;
        }
    });

    const Kind* kinds = grid_.kinds->on(box);
    const int level = grid_.cover.level();
    for (std::ptrdiff_t p = 0, size = box.size(); p < size; ++p)
        inverses[p] = kinds[p].is_unknown_at(level) && inverses[p] != 0 ? 1 / inverses[p] : 0;
}

template <class Real>
void Smoother<Real>::relax_slab(const Box& box, const RowStencil<Real>& a, int slab, int stage, Way way, const Real* b,
                                Real* x) const {
    const Real* inverses = inverses_.on(box) + inverses_.slab_start(box, slab);
    const int first_colour = way == Way::down ? 0 : 1;
    for (int count = 0; count < box.rows; ++count) {
        const int row = way == Way::down ? count : box.rows - 1 - count;
        const std::ptrdiff_t in_slab = std::ptrdiff_t{row} * box.length;
        const std::ptrdiff_t position = box.start + slab * box.slab_size() + in_slab;
        const RowAt at = grid_.stencils->row_at(box, slab, row);
        const auto relax = [&](int parity) {
            tuned_.relax(a, at, inverses + in_slab, b + position, x + position, parity % 2);
        };
        if (has_two_colours_) {
            relax(first_colour + stage + slab + row);
        } else {
            relax(first_colour);
            relax(first_colour + 1);
        }
    }
}

template <class Real>
void Smoother<Real>::relax_seams_first(const Real* b) const {
    grid_.layout.for_each([&](std::size_t number, const Box& box) {
        grid_.seams.for_each_slot(
            number, [&](std::size_t slot, std::ptrdiff_t position) { on_seams_[slot] = b[box.start + position]; });
    });
    grid_.seams.sum(std::span(on_seams_));
}

template <class Real>
void Smoother<Real>::relax_down(std::size_t number, const Real* b, Real* x, Real* residual) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    std::fill_n(x + box.start, box.size(), Real{});
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        x[box.start + position] = seam_inverses_[slot] * on_seams_[slot];
    });
    for (int lead = 0; lead < box.slabs + stages_; ++lead) {
        for (int stage = std::max(0, lead + 1 - box.slabs); stage < std::min(stages_, lead + 1); ++stage)
            relax_slab(box, a, lead - stage, stage, Way::down, b, x);
        if (lead < stages_) continue;
        grid_.stencils->for_each_row_of(box, lead - stages_, [&](RowAt at, std::ptrdiff_t row) {
            tuned_.residual(a, at, b + box.start + row, x + box.start + row, residual + row);
        });
    }
}

template <class Real>
void Smoother<Real>::relax_up(std::size_t number, const Real* b, Real* x) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    for (int lead = 0; lead < box.slabs + stages_ - 1; ++lead) {
        for (int stage = std::max(0, lead + 1 - box.slabs); stage < std::min(stages_, lead + 1); ++stage)
            relax_slab(box, a, box.slabs - 1 - (lead - stage), stage, Way::up, b, x);
    }

    // The box's shares of the residual on the seams.
    int slab = 0;
    RowAt at = grid_.stencils->row_at(box, 0, 0);
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        while (position >= (slab + 1) * box.slab_size()) at = grid_.stencils->row_at(box, ++slab, 0);
        const std::ptrdiff_t in_slab = position - slab * box.slab_size();
        const Real* here = x + box.start + position;
        Real product = a.row_sum != nullptr ? a.row_sum[at.here + in_slab] * *here : 0;
        for (int arm = 0; arm < a.arms; ++arm)
            product +=
                a.weights[arm][(a.is_stored_below[arm] ? at.below : at.here) + in_slab] * (here[a.steps[arm]] - *here);
        on_seams_[slot] = b[box.start + position] - product;
    });
}

template <class Real>
void Smoother<Real>::relax_seams_last(Real* x) const {
    grid_.seams.sum(std::span(on_seams_));
    grid_.layout.for_each([&](std::size_t number, const Box& box) {
        grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
            x[box.start + position] += seam_inverses_[slot] * on_seams_[slot];
        });
    });
}

template class Smoother<float>;
template class Smoother<double>;

}  // namespace lumr::multilevel
