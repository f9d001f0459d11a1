// Relaxation on one grid: the seams between the boxes, and then their insides, as in the paper.
//
// Within a box, several sweeps of Gauss-Seidel run as a pipeline, each a slab behind the last, so that all of them and
// the residual cost one pass through memory. The way up mirrors the way down, which keeps the cycle symmetric.
#pragma once

#include <functional>
#include <vector>

#include <lumr/coarse/multilevel/grid.hpp>
#include <lumr/solvers/multilevel/seam_solve.hpp>

namespace lumr::multilevel {

template <class Real>
class Smoother {
public:
    /// `grid` must outlive it. Every rank calls it, and the two members that work on the seams.
    Smoother(const Grid<Real>& grid, int sweeps, double over_relaxation);

    /// Called between the steps of the pipeline, so that a transfer finds a slab in the cache.
    using AtSlab = std::function<void(int slab)>;

    /// On the way down, from x = 0. The first step finds x on the seams, and the second, for each box, the rest of x
    /// and the box's shares of the residual. `b` and `x` are whole arrays, and `residual` is one box's.
    void relax_seams_first(const Real* b) const;
    void relax_down(std::size_t number, const Real* b, Real* x, Real* residual, const AtSlab& has_residual) const;

    /// On the way up: each box, and then the seams.
    void relax_up(std::size_t number, const Real* b, Real* x, const AtSlab& needs_x) const;
    void relax_seams_last(Real* x) const;

private:
    enum class Way { down, up };

    /// The points of a box that are worth relaxing, as the kernel takes them. A rim is usually fixed, or a seam.
    struct Busy {
        std::vector<int> rows;
        int points = 0;
    };

    void find_busy_points();
    void find_inverses(std::size_t number, Real over_relaxation);
    /// Runs the pipeline over a box. Calls `before(slab)` before it first reads x there, and `after(slab)` once x is
    /// final there and on both sides.
    template <class Before, class After>
    void sweep(std::size_t number, Way way, const Real* b, Real* x, const Before& before, const After& after) const;
    /// One stage of the pipeline on one slab: where points are linked across corners too: all its colours.
    void relax_slab(const Box& box, const RowStencil<Real>& a, int slab, Way way, const Real* b, Real* x,
                    const Upcoming<Real>& upcoming, Real* room) const;

    const Grid<Real>& grid_;
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    bool has_two_colours_;
    int stages_;
    Planes<Real> inverses_;  ///< Of the diagonal; zero on the seams, and where there is no unknown.
    std::vector<Busy> busy_;
    SeamSolve<Real> seam_solve_;
    mutable std::vector<Real> on_seams_;  ///< For each slot.
};

}  // namespace lumr::multilevel
