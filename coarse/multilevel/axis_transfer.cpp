#include <lumr/coarse/multilevel/axis_transfer.hpp>

#include <algorithm>

namespace lumr::multilevel {
namespace {

template <class Real>
Real* room_for(std::size_t count) {
    thread_local ArrayOf<Real> room;
    if (room.size() < count) room = ArrayOf<Real>(count);
    return room.data();
}

/// Mends the weights of a dropped point where it or a kept neighbour is no unknown. A fixed point takes from fixed ones
/// only, so that its correction stays zero; it may be left with no weight at all.
template <class Real>
void mend_weights(Kind point, Kind before, Kind after, int level, Real& low, Real& high) {
    const auto may_give = [&](Kind neighbour) -> Real {
        return point.is_in_domain() && neighbour.is_in_domain() && (neighbour.is_fixed() || !point.is_fixed()) ? 1 : 0;
    };
    low *= may_give(before);
    high *= may_give(after);
    // A hanging point is tied by its position, whatever the coefficients.
    if (low + high == 0 || point.touches_coarser_than(level)) {
        low = may_give(before);
        high = may_give(after);
    }
    if (const Real sum = low + high; sum > 0) {
        low /= sum;
        high /= sum;
    }
}

}  // namespace

template <class Real>
AxisTransfer<Real>::AxisTransfer(const Grid<Real>& fine, const Grid<Real>& coarse, int axis)
    : axis_(axis),
      slab_axis_(slab_axis(fine.cover.tree().map().dimension)),
      fine_boxes_(fine.layout.boxes),
      coarse_boxes_(coarse.layout.boxes),
      weights_(coarse.layout, fine.stencils->shape().symmetric ? 2 : 4, Planes<Real>::Start::unset) {
    int longest = 0;
    for (std::size_t b = 0; b < fine_boxes_.size(); ++b) {
        cuts_.emplace_back(fine_boxes_[b], fine.cover.lattice()[axis], coarse_boxes_[b], coarse.cover.lattice()[axis],
                           axis);
        longest = std::max(longest, fine_boxes_[b].length);
    }
    zeros_.assign(longest + row_multiple, 0);

    parallel_for(cuts_.size(), [&](std::size_t b) { sum_across(fine, b); });
    // On a seam, the strengths are those of all its boxes. But a box's last points have no interval after them.
    for (int plane = 0; plane < weights_.count(); ++plane) coarse.seams.sum_in(coarse.layout, weights_.data(plane));
    parallel_for(cuts_.size(), [&](std::size_t b) { normalise(fine, b); });
    weights_.find_repeats(coarse.layout);
}

template <class Real>
Around<Real> AxisTransfer<Real>::around(std::size_t b, const Index& row, const Real* fine, Real* room) const {
    if (fine == nullptr) return {zeros(), zeros(), zeros()};
    const Box& box = fine_boxes_[b];
    if (axis_ == 0) {
        Real* dropped = room + zeros_.size() + row_multiple;
        dropped[-1] = 0;
        cuts_[b].deal(tuned_, fine + box.step(row), room, dropped, coarse_boxes_[b].length);
        return {dropped - 1, room, dropped};
    }
    const auto along = [&](int index) {
        return index == AxisCut::none ? zeros() : fine + box.step(row) + (index - row[axis_]) * box.stride[axis_];
    };
    const AxisCut& cut = cuts_[b];
    return {along(cut.dropped_after(row[axis_] - 1)), along(cut.kept(row[axis_])),
            along(cut.dropped_after(row[axis_]))};
}

/// With convection, P follows the symmetric part of the matrix and R its transpose. P and its transpose would fail at
/// a high Peclet number.
template <class Real>
void AxisTransfer<Real>::sum_across(const Grid<Real>& fine, std::size_t b) {
    const Stencils<Real>& a = *fine.stencils;
    const Box& box = fine_boxes_[b];
    const int length = coarse_boxes_[b].length;
    Real* room = room_for<Real>(room_for_row());
    for_each_coarse_row(b, [&](const Index& row, std::ptrdiff_t position) {
        const auto sums = [&](int plane) { return weights_.on(coarse_boxes_[b], plane) + position; };
        const auto add = [&](const Real* links, int plane) {
            tuned_.add(sums(plane), around(b, row, links, room).after, sums(plane), length);
        };
        for (int plane = 0; plane < weights_.count(); ++plane) std::fill_n(sums(plane), length, Real{});
        for (int arm = 0; arm < a.arms().size(); ++arm) {
            if (a.arms()[arm][axis_] == 0) continue;
            const Weights side = a.arms()[arm][axis_] < 0 ? low : high;
            add(a.weights(box, arm), side);
            if (!a.shape().symmetric) add(a.transposed_weights(box, arm), 2 + side);
        }
        for (const Weights side : {low, high}) {
            if (!a.shape().symmetric) tuned_.add(sums(side), sums(2 + side), sums(side), length);
        }
    });
}

template <class Real>
void AxisTransfer<Real>::normalise(const Grid<Real>& fine, std::size_t b) {
    const Box& box = fine_boxes_[b];
    const AxisCut& cut = cuts_[b];
    const std::ptrdiff_t step = box.stride[axis_];
    const int level = fine.cover.level();
    const int length = coarse_boxes_[b].length;
    const int points = static_cast<int>(box.extent.points(0));
    for_each_coarse_row(b, [&](const Index& row, std::ptrdiff_t position) {
        const Kind* kinds = fine.kinds->on(box) + box.step(row) - row[axis_] * step;
        const int dropped_row = axis_ == 0 ? 0 : cut.dropped_after(row[axis_]);
        for (int plane = 0; plane < weights_.count(); plane += 2) {
            Real* lows = weights_.on(coarse_boxes_[b], plane + low) + position;
            Real* highs = weights_.on(coarse_boxes_[b], plane + high) + position;
            const auto clear = [&](int i) { lows[i] = highs[i] = 0; };
            const auto mend = [&](int i, const Kind* kind) {
                mend_weights(*kind, kind[-step], kind[step], level, lows[i], highs[i]);
            };
            tuned_.to_shares(lows, highs, length);
            const auto used = dropped_row == AxisCut::none ? 0 : coarse_boxes_[b].extent.points(0);
            std::fill(lows + used, lows + length, Real{});
            std::fill(highs + used, highs + length, Real{});
            if (axis_ == 0) {
                cut.for_each_unpaired(clear);
                for_each_known(kinds, points, level, [&](int point) {
                    for (const int i : {cut.interval_at(point - 1), cut.interval_at(point)}) {
                        if (cut.dropped_after(i) != AxisCut::none) mend(i, kinds + cut.dropped_after(i));
                    }
                });
            } else if (dropped_row != AxisCut::none) {
                const Kind* dropped = kinds + dropped_row * step;
                for (const Kind* among : {dropped - step, dropped, dropped + step})
                    for_each_known(among, points, level, [&](int i) { mend(i, dropped + i); });
            }
        }
    });
}

template <class Real>
void AxisTransfer<Real>::restrict(std::size_t b, int slab, const Real* fine, Real* coarse) const {
    const Box& box = coarse_boxes_[b];
    const Real* from_after = restriction(b, low);
    const Real* from_before = restriction(b, high) - (axis_ == slab_axis_ ? 0 : box.stride[axis_]);
    Real* room = room_for<Real>(room_for_row());
    for_each_coarse_row(b, slab, [&](const Index& row, std::ptrdiff_t position) {
        const Around<Real> values = around(b, row, fine, room);
        const int count = slab_axis_ == 1 ? 0 : static_cast<int>(row[1]);
        const std::ptrdiff_t here = weights_.row_start(box, slab, count);
        const std::ptrdiff_t before = axis_ == slab_axis_ ? weights_.row_start(box, slab - 1, count) : here;
        tuned_.combine(values.at, from_before + before, values.before, from_after + here, values.after,
                       coarse + position, box.length);
    });
}

template <class Real>
void AxisTransfer<Real>::prolong(std::size_t b, int slab, const Real* coarse, Real* fine, Into into) const {
    const Box& box = fine_boxes_[b];
    const int length = coarse_boxes_[b].length;
    const std::ptrdiff_t next = coarse_boxes_[b].stride[axis_];
    const auto base_of = [&](const Real* row) { return into == Into::add ? row : zeros(); };
    Real* room = room_for<Real>(room_for_row());
    for_each_coarse_row(b, slab, [&](const Index& row, std::ptrdiff_t position) {
        const Real* kept = coarse + position;
        const std::ptrdiff_t here =
            weights_.row_start(coarse_boxes_[b], slab, slab_axis_ == 1 ? 0 : static_cast<int>(row[1]));
        const auto interpolate = [&](const Real* base, Real* dropped) {
            tuned_.combine(base, prolongation(b, low) + here, kept, prolongation(b, high) + here, kept + next, dropped,
                           length);
        };
        Real* target = fine + box.step(row);
        if (axis_ == 0) {
            interpolate(zeros(), room);
            cuts_[b].zip(tuned_, base_of(target), kept, room, target);
            if (into == Into::replace) std::fill(target + box.extent.points(0), target + box.length, Real{});
            return;
        }
        target += (cuts_[b].kept(row[axis_]) - row[axis_]) * box.stride[axis_];
        tuned_.add(base_of(target), kept, target, length);
        if (cuts_[b].dropped_after(row[axis_]) == AxisCut::none) return;
        target += box.stride[axis_];
        interpolate(base_of(target), target);
    });
}

template class AxisTransfer<float>;
template class AxisTransfer<double>;

}  // namespace lumr::multilevel
