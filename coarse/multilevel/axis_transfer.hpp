// The way between a grid and the one that is coarser along one axis.
//
// This is the paper's method on tiles two cells wide. The kept points are its cross-points. A dropped point lies on an
// interface between two of them, and takes their values as the tangential operator says: by its own row of the matrix,
// summed across the axis. Doing that for one axis after another serves any dimension, and any subset of the axes.
#pragma once

#include <vector>

#include <lumr/coarse/multilevel/axis_cut.hpp>
#include <lumr/coarse/multilevel/grid.hpp>

namespace lumr::multilevel {

template <class Real>
class AxisTransfer {
public:
    /// Finds the weights. `coarse` is the same nodes on the coarser lattice. Every rank calls it.
    AxisTransfer(const Grid<Real>& fine, const Grid<Real>& coarse, int axis);

    [[nodiscard]] int axis() const { return axis_; }
    [[nodiscard]] const Box& fine_box(std::size_t b) const { return fine_boxes_[b]; }
    [[nodiscard]] const Box& coarse_box(std::size_t b) const { return coarse_boxes_[b]; }
    [[nodiscard]] const AxisCut& cut(std::size_t b) const { return cuts_[b]; }

    /// coarse = R fine, on one coarse slab of box `b`.
    void restrict(std::size_t b, int slab, const Real* fine, Real* coarse) const;
    /// fine = P coarse, or fine += P coarse: on the points that one coarse slab keeps, and the dropped ones after them.
    enum class Into { replace, add };
    void prolong(std::size_t b, int slab, const Real* coarse, Real* fine, Into into) const;
    /// The last fine slab that either of the two touches.
    [[nodiscard]] int last_fine_slab(std::size_t b, int slab) const {
        return axis_ != slab_axis_ ? slab : std::max(cuts_[b].kept(slab), cuts_[b].dropped_after(slab));
    }

    /// For each coarse point, the weights of the dropped point after it: of this point, and of the next.
    enum Weights { low, high };
    [[nodiscard]] const Real* prolongation(std::size_t b, Weights which) const {
        return weights_.on(coarse_boxes_[b], which);
    }
    [[nodiscard]] const Real* restriction(std::size_t b, Weights which) const {
        return weights_.on(coarse_boxes_[b], weights_.count() - 2 + which);
    }

    /// The fine values at and around the points of a coarse row, which is counted from the box's first. Null stands for
    /// zeros. Along x they are dealt into `room`, which has `room_for_row` entries.
    [[nodiscard]] Around<Real> around(std::size_t b, const Index& row, const Real* fine, Real* room) const;
    [[nodiscard]] std::size_t room_for_row() const { return 2 * zeros_.size(); }
    /// A row of them, which may be read from one entry earlier too.
    [[nodiscard]] const Real* zeros() const { return zeros_.data() + row_multiple; }

    /// Calls `visit(row, position)` for the rows of a coarse box, counted from its first.
    template <class Visit>
    void for_each_coarse_row(std::size_t b, const Visit& visit) const {
        const Box& box = coarse_boxes_[b];
        for_each_row({{}, {0, box.extent.cells(1), box.extent.cells(2)}},
                     [&](const Index& row) { visit(row, box.step(row)); });
    }

private:
    template <class Visit>
    void for_each_coarse_row(std::size_t b, int slab, const Visit& visit) const {
        for (int count = 0; count < coarse_boxes_[b].rows; ++count) {
            const Index row = slab_axis_ == 1 ? Index{0, slab, 0} : Index{0, count, slab};
            visit(row, coarse_boxes_[b].step(row));
        }
    }

    void sum_across(const Grid<Real>& fine, std::size_t b);
    void normalise(const Grid<Real>& fine, std::size_t b);

    int axis_;
    int slab_axis_;
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    std::vector<Box> fine_boxes_;
    std::vector<Box> coarse_boxes_;
    std::vector<AxisCut> cuts_;
    Planes<Real> weights_;  ///< Those of P, and then of R unless that is its transpose.
    ArrayOf<Real> zeros_;
};

}  // namespace lumr::multilevel
