// Products with the matrix that are summed in double precision, and stored in the cycle's.
//
// The balance of a point between boxes is a small difference of large shares, so it is rounded only once it is whole.
#pragma once

#include <span>
#include <vector>

#include <lumr/interface/boxes/box_matrix.hpp>

namespace lumr::multilevel {

/// Every rank calls each member.
template <class Real>
class RoundedProducts {
public:
    explicit RoundedProducts(const BoxMatrix& matrix);

    /// out = (b - A x) / load. Returns its length.
    double residual(std::span<const double> b, std::span<const double> x, double load, Real* out);

    /// out = factor A p, where p has its values at the tied points too. Calls `prepare(box, slab)` just before it needs
    /// p there. Returns p . A p.
    double multiply(const Real* p, double factor, Real* out,
                    const std::function<void(const Box& box, int slab)>& prepare);

    /// The sum over all boxes of `term(box)`, the same on any threads and ranks.
    double sum_over_boxes(const std::function<double(const Box& box)>& term) const;

private:
    /// Rounds one box's products slab by slab, and keeps aside what is to be collected.
    class BoxRounder;

    /// Rounds what was kept aside, once the tied points have handed over their shares.
    void finish(double factor, const double* b, Real* out);

    const BoxMatrix& matrix_;
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    BoxTies::Mail shares_;
    std::vector<std::size_t> collectors_;  ///< The positions of the unknowns that others are tied to, in order.
    std::vector<double> collected_;
    std::vector<int> collector_of_tie_;  ///< In the order in which the ties' shares arrive.
};

}  // namespace lumr::multilevel
