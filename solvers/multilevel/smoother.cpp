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
      seam_solve_(grid),
      on_seams_(grid.seams.slots()) {
    grid.layout.for_each(
        [&](std::size_t number, const Box& /*box*/) { find_inverses(number, static_cast<Real>(over_relaxation)); });
    inverses_.find_repeats(grid.layout);
    if (has_two_colours_) find_busy_points();
}

template <class Real>
void Smoother<Real>::find_busy_points() {
    busy_.resize(grid_.layout.boxes.size());
    grid_.layout.for_each([&](std::size_t number, const Box& box) {
        Busy& busy = busy_[number];
        for (int slab = 0; slab < box.slabs; ++slab) {
            for (const int start : std::span(inverses_.row_starts(box, slab), box.rows)) {
                int points = box.length;
                while (points > 0 && inverses_.on(box)[start + points - 1] == 0) --points;
                busy.rows.push_back(points > 0 ? start : DueSlab<Real>::idle);
                busy.points = std::max(busy.points, (points + row_multiple - 1) / row_multiple * row_multiple);
            }
        }
    });
}

template <class Real>
void Smoother<Real>::find_inverses(std::size_t number, Real over_relaxation) {
    const Box& box = grid_.layout.boxes[number];
    Real* inverses = inverses_.on(box);
    grid_.stencils->find_diagonal(box, inverses);
    grid_.seams.for_each_slot(number, [&](std::size_t /*slot*/, std::ptrdiff_t position) { inverses[position] = 0; });
    tuned_.divide(over_relaxation, inverses, box.size());
    for_each_row(box.extent, [&](const Index& row) {
        const std::ptrdiff_t first = box.position(row);
        for_each_known(grid_.kinds->on(box) + first, static_cast<int>(box.extent.points(0)), grid_.cover.level(),
                       [&](int i) { inverses[first + i] = 0; });
    });
}

template <class Real>
void Smoother<Real>::relax_slab(const Box& box, const RowStencil<Real>& a, int slab, Way way, const Real* b, Real* x,
                                const Upcoming<Real>& upcoming, Real* room) const {
    const int first = way == Way::down ? 0 : 1;
    for (const int row_colour : {first, 1 - first}) {
        for (int row = row_colour; row < box.rows; row += 2) {
            const std::ptrdiff_t in_slab = std::ptrdiff_t{row} * box.length;
            const std::size_t position = box.start + slab * box.slab_size() + in_slab;
            Upcoming<Real> later = upcoming;
            for (const Real*& each : later.rows) each += in_slab;
            tuned_.relax_both(a, grid_.stencils->row_at(box, slab, row),
                              inverses_.on(box) + inverses_.row_start(box, slab, row), b + position, x + position,
                              first, later, room);
        }
    }
}

template <class Real>
template <class Before, class After>
void Smoother<Real>::sweep(std::size_t number, Way way, const Real* b, Real* x, const Before& before,
                           const After& after) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    const Planes<Real>& planes = grid_.stencils->planes();
    // Only the first stage waits for memory, so all of them fetch a part of what it will need.
    const int slabs_ahead = box.rows == 1 ? 3 : 2;
    int arrays = 0;
    std::array<const Real*, most_arms + 4> ahead{};
    const auto look_ahead = [&](int slab) {
        const std::ptrdiff_t start = slab * box.slab_size();
        arrays = 0;
        ahead[arrays++] = b + box.start + start;
        ahead[arrays++] = x + box.start + start;
        if (planes.slab_start(box, slab) != start) return;  // It repeats one that is in the cache.
        for (int plane = 0; plane < planes.count(); ++plane) ahead[arrays++] = planes.on(box, plane) + start;
        ahead[arrays++] = inverses_.on(box) + inverses_.slab_start(box, slab);
    };
    Real* room = scratch_for<Real, Way>(box) - box.margin;  // Room for three rows at least.
    std::vector<DueSlab<Real>> due(stages_);
    std::vector<int> in_margin(box.rows);
    for (int row = 0; row < box.rows; ++row) in_margin[row] = static_cast<int>(planes.row_start(box, -1, row));
    before(0);
    for (int lead = 0; lead < box.slabs + stages_; ++lead) {
        if (lead + 1 < box.slabs) before(lead + 1);
        look_ahead(std::min(lead + slabs_ahead, box.slabs - 1));
        int count = 0;
        for (int stage = std::max(0, lead + 1 - box.slabs); stage < std::min(stages_, lead + 1); ++stage) {
            const int colour = (stage + (way == Way::down ? 0 : 1)) % 2;
            if (!has_two_colours_ && (lead - stage) % 2 != colour) continue;
            const int first = 2 * (has_two_colours_ ? stage : stage / 2 * 2);
            Upcoming<Real> upcoming{};
            for (int k = 0; k < Upcoming<Real>::count; ++k) upcoming.rows[k] = ahead[std::min(first + k, arrays - 1)];
            const int slab = lead - stage;
            if (!has_two_colours_) {
                relax_slab(box, a, slab, way, b, x, upcoming, room);
                continue;
            }
            const std::size_t start = box.start + slab * box.slab_size();
            due[count++] = {.here = planes.row_starts(box, slab),
                            .below = slab > 0 ? planes.row_starts(box, slab - 1) : in_margin.data(),
                            .inverse = &busy_[number].rows[slab * box.rows],
                            .b = b + start,
                            .x = x + start,
                            .parity = (colour + slab) % 2,
                            .upcoming = {upcoming.rows[0], upcoming.rows[1]}};
        }
        if (count > 0) tuned_.relax(a, inverses_.on(box), box.rows, busy_[number].points, due.data(), count);
        if (lead >= stages_) after(lead - stages_);
    }
}

template <class Real>
void Smoother<Real>::relax_seams_first(const Real* b) const {
    grid_.layout.for_each([&](std::size_t number, const Box& box) {
        grid_.seams.for_each_slot(
            number, [&](std::size_t slot, std::ptrdiff_t position) { on_seams_[slot] = b[box.start + position]; });
    });
    seam_solve_.apply(on_seams_);
}

template <class Real>
void Smoother<Real>::relax_down(std::size_t number, const Real* b, Real* x, Real* residual,
                                const AtSlab& has_residual) const {
    const Box& box = grid_.layout.boxes[number];
    const RowStencil<Real> a = grid_.stencils->view(box);
    Seams::Walk slots = grid_.seams.walk(number);
    const auto start_from_zero = [&](int slab) {
        std::fill_n(x + box.start + slab * box.slab_size(), box.slab_size(), Real{});
        slots.up_to((slab + 1) * box.slab_size(),
                    [&](std::size_t slot, std::ptrdiff_t position) { x[box.start + position] = on_seams_[slot]; });
    };
    sweep(number, Way::down, b, x, start_from_zero, [&](int slab) {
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
    const Real* load = b + box.start;
    const Real* values = x + box.start;
    Real* residuals = scratch_for<Real, Smoother>(box);
    // Leaves the box's shares of the residual on the seams: a row at once if it has many slots, or point by point.
    const auto on_row = [&](RowAt at, std::ptrdiff_t row) {
        if (slots.has(box.length / row_multiple + 2, row + box.length)) {
            tuned_.residual(a, at, load + row, values + row, residuals);
            return slots.up_to(row + box.length,
                               [&](std::size_t slot, std::ptrdiff_t p) { on_seams_[slot] = residuals[p - row]; });
        }
        slots.up_to(row + box.length, [&](std::size_t slot, std::ptrdiff_t p) {
            Real product = a.row_sum != nullptr ? a.row_sum[at.here + p - row] * values[p] : 0;
            for (int arm = 0; arm < a.arms; ++arm)
                product += a.weights[arm][(a.is_stored_below[arm] ? at.below : at.here) + p - row] *
                           (values[p + a.steps[arm]] - values[p]);
            on_seams_[slot] = load[p] - product;
        });
    };
    sweep(number, Way::up, b, x, needs_x, [&](int slab) { grid_.stencils->for_each_row_of(box, slab, on_row); });
}

template <class Real>
void Smoother<Real>::relax_seams_last(Real* x) const {
    seam_solve_.apply(on_seams_);
    grid_.layout.for_each([&](std::size_t number, const Box& box) {
        grid_.seams.for_each_slot(
            number, [&](std::size_t slot, std::ptrdiff_t position) { x[box.start + position] += on_seams_[slot]; });
    });
}

template class Smoother<float>;
template class Smoother<double>;

}  // namespace lumr::multilevel
