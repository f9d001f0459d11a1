// The tuned kernels of the multilevel solver. Each works on one row of points along x, in any dimension.
//
// A row's length is a multiple of `row_multiple`. tests/core holds each kernel to a plain version.
#pragma once

#include <cstddef>

#include <lumr/core/kernels/simd.hpp>

namespace lumr {

/// The floats in a cache line, and in the widest vector.
inline constexpr int row_multiple = 16;

inline constexpr int most_arms = 26;

/// The matrix of a box of points, as links: row p of A x is row_sum[p] x[p] + the sum over the arms of
/// weights[arm][p] (x[p + steps[arm]] - x[p]). So its rounding is that of the fluxes, however large x is.
template <class Real>
struct RowStencil {
    int length = 0;
    int arms = 0;  ///< 2, 4, 6, 8 or 26, in the order of `multilevel::Arms`.
    const Real* weights[most_arms] = {};
    std::ptrdiff_t steps[most_arms] = {};
    bool is_stored_below[most_arms] = {};  ///< A symmetric link is stored once, at its lower end.
    const Real* row_sum = nullptr;         ///< Null for zeros.
    /// Whether each row has the same weights at all its points, but for the first and the last `row_multiple`.
    bool has_even_rows = false;
};

/// Where one row's weights are in the stencil's arrays, and those of the same row in the slab below.
struct RowAt {
    std::ptrdiff_t here = 0;
    std::ptrdiff_t below = 0;
};

/// Rows that a kernel fetches into the cache on its way, for a later one.
template <class Real>
struct Upcoming {
    static constexpr int count = 4;
    const Real* rows[count];
};

/// The rows of one slab, of which the even or the odd points are to be relaxed in turn.
template <class Real>
struct DueSlab {
    static constexpr int idle = -1;

    /// For each row, its `RowAt`, and where its inverses are; `idle` if they are all zero.
    const int* here;
    const int* below;
    const int* inverse;
    const Real* b;
    Real* x;
    int parity;               ///< In the first row.
    const Real* upcoming[2];  ///< Slabs to fetch on the way.
};

/// Values at points that a coarser grid keeps, and at the dropped points before and after them along one axis.
template <class Real>
struct Around {
    const Real* before;
    const Real* at;
    const Real* after;
};

/// The interval between two kept points. Either it has a dropped point, which takes `low` of the one end and `high` of
/// the other, or it is `direct`: then that is 1, and the weights are 0.
template <class Real>
struct Interval {
    const Real* low;
    const Real* high;
    const Real* direct;
};

/// Three arms of R A P, where one axis is coarsened: those that go back, not at all, and ahead along that axis, with
/// the same offset across it.
template <class Real>
struct GalerkinRow {
    int length;
    /// Those arms of A. Without an offset, `across` is the diagonal; or null, for the chain of links along the axis
    /// alone.
    Around<Real> back, across, ahead;
    Interval<Real> before, after;  ///< P, at the offset.
    const Real* from_before;       ///< R: what a kept point takes of its dropped neighbours.
    const Real* from_after;
    Real* coarse_back;  ///< Null where it is not wanted.
    Real* coarse_across;
    Real* coarse_ahead;
    Real* coarse_row_sum;  ///< Gains the links to points that take nothing from the coarser grid.
};

/// One row of an implicit step's equations, A u = load + inertia masses before.
struct StepRow {
    int length;
    int points;  ///< Without the padding.
    double inertia;
    const double* load;
    const double* masses;
    const double* before;
    const double* held;  ///< What is compared with `before`.
    const double* u;
    double* residual;      ///< Holds A u at first.
    std::ptrdiff_t ahead;  ///< From each of these to what will be needed next.
};

struct StepSums {
    double stored;          ///< Of inertia masses (held - before).
    double squares_before;  ///< Of inertia masses before.
    double lowest;          ///< Of u.
    double highest;
};

template <class Real>
struct RowKernels {
    /// Gauss-Seidel on points of one colour, where arms run along the axes: x += inverse (b - A x). Takes the first row
    /// of each slab, then the second of each, and so on, so that they find one another's rows in the nearest cache.
    /// Leaves out the points from this many on in each row, which is a multiple of `row_multiple`.
    void (*relax)(const RowStencil<Real>& a, const Real* inverses, int rows, int points, const DueSlab<Real>* slabs,
                  int count);
    /// For any arms: on the points of one parity in a row and then on the others, for little more than the cost of one.
    /// `room` has twice the row's length, and two vectors more.
    void (*relax_both)(const RowStencil<Real>& a, RowAt at, const Real* inverse, const Real* b, Real* x,
                       int first_parity, const Upcoming<Real>& upcoming, Real* room);
    /// out = b - A x
    void (*residual)(const RowStencil<Real>& a, RowAt at, const Real* b, const Real* x, Real* out);
    void (*diagonal)(const RowStencil<Real>& a, RowAt at, Real* out);
    /// out = A x in double precision. Returns x . out.
    double (*multiply)(const RowStencil<double>& a, RowAt at, const Real* x, double* out);

    /// out = base + v u + w y, entry by entry
    void (*combine)(const Real* base, const Real* v, const Real* u, const Real* w, const Real* y, Real* out,
                    int length);
    /// out = a + b
    void (*add)(const Real* a, const Real* b, Real* out, int length);
    /// Deals any number of `pairs` of entries into the even and the odd ones; and the reverse, added to `base`.
    void (*deal)(const Real* both, Real* even, Real* odd, int pairs);
    void (*zip)(const Real* base, const Real* even, const Real* odd, Real* both, int pairs);
    /// Turns pairs of links, which are negative entries, into shares of their sum. Halves if neither is negative.
    void (*to_shares)(Real* low, Real* high, int length);
    /// x = numerator / x, where that is not 0.
    void (*divide)(Real numerator, Real* x, std::size_t length);
    void (*galerkin)(const GalerkinRow<Real>& row);

    // The steps of conjugate gradients.
    /// x += step p, and then p = z + ratio p
    void (*turn)(double step, double ratio, const Real* z, Real* p, double* x, std::size_t length);
    /// r -= step q. Returns r . r.
    double (*descend)(double step, const Real* q, Real* r, std::size_t length);
    /// out = factor (b - product), rounded; without b, factor times the product.
    void (*round)(double factor, const double* b, const double* product, Real* out, std::size_t length);
    double (*dot)(const Real* a, const Real* b, std::size_t length);

    /// Completes the row's residual, and takes it into the sums.
    void (*weigh)(const StepRow& row, StepSums& sums);
};

/// For float or double.
template <class Real>
const RowKernels<Real>& row_kernels(Isa isa = chosen_isa());

}  // namespace lumr
