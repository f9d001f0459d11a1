#include <lumr/solvers/multilevel/smoother.hpp>

#include <algorithm>
#include <cmath>

namespace lumr::multilevel {

template <class Real>
Smoother<Real>::Smoother(const Grid<Real>& grid, int sweeps, double over_relaxation)
    : grid_(grid),
      has_two_colours_(grid.stencils->arms().reach() == Arms::Reach::axes),
      stages_(2 * sweeps),
      inverses_(grid.layout, 1, Planes<Real>::Start::unset),
      seam_inverses_(grid.seams.slots()),
      on_seams_(grid.seams.slots()) {
    grid.layout.for_each(
        [&](std::size_t number, const Box& /*box*/) { find_inverses(number, static_cast<Real>(over_relaxation)); });
    inverses_.find_repeats(grid.layout);
    grid.seams.sum(std::span(seam_inverses_));
    grid.layout.for_each([&](std::size_t number, const Box& box) {
        grid.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
            Real& entry = seam_inverses_[slot];
            entry = grid.kinds->on(box)[position].is_unknown_at(grid.cover.level()) && entry != 0 ? 1 / entry : 0;
        });
    });
}

/// All points of a seam are relaxed at once, which would overshoot where they are linked to one another. About half of
/// those links, added to the diagonal, damps that best.
template <class Real>
void Smoother<Real>::find_inverses(std::size_t number, Real over_relaxation) {
    const Box& box = grid_.layout.boxes[number];
    const Stencils<Real>& a = *grid_.stencils;
    Real* inverses = inverses_.on(box);
    a.find_diagonal(box, inverses);

    char* is_on_seam = scratch_for<char, Smoother>(box);
    box.clear(is_on_seam);
    grid_.seams.for_each_slot(number, [&](std::size_t /*slot*/, std::ptrdiff_t position) { is_on_seam[position] = 1; });
    constexpr Real damping = 0.6;
    const RowStencil<Real> view = a.view(box);
    grid_.seams.for_each_slot(number, [&](std::size_t slot, std::ptrdiff_t position) {
        seam_inverses_[slot] = std::exchange(inverses[position], 0);
        for (int arm = 0; arm < view.arms; ++arm) {
            if (is_on_seam[position + view.steps[arm]] != 0)
                seam_inverses_[slot] += std::abs(a.weights(box, arm)[position]) * damping;
        }
    });

    tuned_.divide(over_relaxation, inverses, box.size());
    for_each_row(box.extent, [&](const Index& row) {
        const std::ptrdiff_t first = box.position(row);
        for_each_known(grid_.kinds->on(box) + first, static_cast<int>(box.extent.points(0)), grid_.cover.level(),
                       [&](int i) { inverses[first + i] = 0; });
    });
}

template <class Real>
void Smoother<Real>::relax_slab(const Box& box, const RowStencil<Real>& a, int slab, int colour, Way way, const Real* b,
                                Real* x, const Upcoming<Real>& upcoming, Real* room) const {
    const Real* inverses = inverses_.on(box) + inverses_.slab_start(box, slab);
    const auto for_rows = [&](int first, int step, const auto& relax) {
        for (int row = first; row < box.rows; row += step) {
            const std::ptrdiff_t in_slab = std::ptrdiff_t{row} * box.length;
            Upcoming<Real> later = upcoming;
            for (const Real*& each : later.rows) each += in_slab;
            relax(row, grid_.stencils->row_at(box, slab, row), in_slab, box.start + slab * box.slab_size() + in_slab,
                  later);
        }
    };
    if (has_two_colours_) {
        return for_rows(0, 1, [&](int row, RowAt at, std::ptrdiff_t in_slab, std::size_t position, const auto& later) {
            tuned_.relax(a, at, inverses + in_slab, b + position, x + position, (colour + slab + row) % 2, later);
        });
    }
    const int first = way == Way::down ? 0 : 1;
    for (const int row_colour : {first, 1 - first}) {
        for_rows(row_colour, 2,
                 [&](int /*row*/, RowAt at, std::ptrdiff_t in_slab, std::size_t position, const auto& later) {
                     tuned_.relax_both(a, at, inverses + in_slab, b + position, x + position, first, later, room);
                 });
    }
}

template <class Real>
template <class Before, class After>
void Smoother<Real>::sweep(const Box& box, Way way, const Real* b, Real* x, const Before& before,
                           const After& after) const {
    const RowStencil<Real> a = grid_.stencils->view(box);
    const Planes<Real>& planes = grid_.stencils->planes();
    // Only the first stage waits for memory, so all of them fetch a part of what it will need.
    constexpr int slabs_ahead = 3;
    const int arrays = planes.count() + (way == Way::down ? 2 : 3);
    std::array<const Real*, most_arms + 4> ahead{};
    const auto look_ahead = [&](int slab) {
        for (int plane = 0; plane < planes.count(); ++plane)
            ahead[plane] = planes.on(box, plane) + planes.slab_start(box, slab);
        ahead[planes.count()] = inverses_.on(box) + inverses_.slab_start(box, slab);
        ahead[planes.count() + 1] = b + box.start + slab * box.slab_size();
        ahead[planes.count() + 2] = x + box.start + slab * box.slab_size();
    };
    Real* room = scratch_for<Real, Way>(box) - box.margin;  // Room for three rows at least.
    before(0);
    for (int lead = 0; lead < box.slabs + stages_; ++lead) {
        if (lead + 1 < box.slabs) before(lead + 1);
        look_ahead(std::min(lead + slabs_ahead, box.slabs - 1));
        for (int stage = std::max(0, lead + 1 - box.slabs); stage < std::min(stages_, lead + 1); ++stage) {
            const int colour = (stage + (way == Way::down ? 0 : 1)) % 2;
            if (!has_two_colours_ && (lead - stage) % 2 != colour) continue;
            const int first = 2 * (has_two_colours_ ? stage : stage / 2 * 2);
            Upcoming<Real> upcoming{};
            for (int k = 0; k < Upcoming<Real>::count; ++k) upcoming.rows[k] = ahead[std::min(first + k, arrays - 1)];
            relax_slab(box, a, lead - stage, colour, way, b, x, upcoming, room);
        }
        if (lead >= stages_) after(lead - stages_);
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
void Smoother<Real>::relax_down(std::size_t number, const Real* b, Real* x, Real* residual,
                                const AtSlab& has_residual) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    Seams::Walk slots = grid_.seams.walk(number);
    const auto start_from_zero = [&](int slab) {
        std::fill_n(x + box.start + slab * box.slab_size(), box.slab_size(), Real{});
        slots.up_to((slab + 1) * box.slab_size(), [&](std::size_t slot, std::ptrdiff_t position) {
            x[box.start + position] = seam_inverses_[slot] * on_seams_[slot];
        });
    };
    sweep(box, Way::down, b, x, start_from_zero, [&](int slab) {
        grid_.stencils->for_each_row_of(box, slab, [&](RowAt at, std::ptrdiff_t row) {
            tuned_.residual(a, at, b + box.start + row, x + box.start + row, residual + row);
        });
        has_residual(slab);
    });
}

template <class Real>
void Smoother<Real>::relax_up(std::size_t number, const Real* b, Real* x, const AtSlab& needs_x) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    Seams::Walk slots = grid_.seams.walk(number);
    // Leaves the box's shares of the residual on the seams.
    sweep(box, Way::up, b, x, needs_x, [&](int slab) {
        const RowAt at = grid_.stencils->row_at(box, slab, 0);
        slots.up_to((slab + 1) * box.slab_size(), [&](std::size_t slot, std::ptrdiff_t position) {
            const std::ptrdiff_t in_slab = position - slab * box.slab_size();
            const Real* here = x + box.start + position;
            Real product = a.row_sum != nullptr ? a.row_sum[at.here + in_slab] * *here : 0;
            for (int arm = 0; arm < a.arms; ++arm)
                product += a.weights[arm][(a.is_stored_below[arm] ? at.below : at.here) + in_slab] *
                           (here[a.steps[arm]] - *here);
            on_seams_[slot] = b[box.start + position] - product;
        });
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
