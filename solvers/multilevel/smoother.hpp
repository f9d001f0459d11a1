// Relaxation on one grid: the seams between the boxes, and then their insides, as in the paper.
//
// Within a box, several sweeps of Gauss-Seidel run as a pipeline, each a slab behind the last, so that all of them and
// the residual cost one pass through memory. The way up mirrors the way down, which keeps the cycle symmetric.
#pragma once

#include <vector>

#include <lumr/coarse/multilevel/grid.hpp>

namespace lumr::multilevel {

template <class Real>
class Smoother {
public:
    /// `grid` must outlive it. Every rank calls it, and the two members that work on the seams.
    Smoother(const Grid<Real>& grid, int sweeps);

    /// On the way down, from x = 0. The first step finds x on the seams, and the second, for each box, the rest of x
    /// and the box's shares of the residual. `b` and `x` are whole arrays, and `residual` is one box's.
    void relax_seams_first(const Real* b) const;
    void relax_down(std::size_t number, const Real* b, Real* x, Real* residual) const;

    /// On the way up: each box, and then the seams.
    void relax_up(std::size_t number, const Real* b, Real* x) const;
    void relax_seams_last(Real* x) const;

private:
    enum class Way { down, up };

    void find_inverses(std::size_t number);
    /// One stage of the pipeline on one slab: a colour, or for stencils with corners a whole sweep.
    void relax_slab(const Box& box, const RowStencil<Real>& a, int slab, int stage, Way way, const Real* b,
                    Real* x) const;

    const Grid<Real>& grid_;
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    bool has_two_colours_;
    int stages_;
    Planes<Real> inverses_;            ///< Of the diagonal; zero on the seams, and where there is no unknown.
    std::vector<Real> seam_inverses_;  ///< For each slot.
    mutable std::vector<Real> on_seams_;
};

}  // namespace lumr::multilevel
