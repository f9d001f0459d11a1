#include <lumr/core/algebra/banded_lu.hpp>

#include <algorithm>

#include <lumr/core/algebra/lapack.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/blas_turn.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

BandedLu::BandedLu(int size, int bandwidth)
    : size_(size), bandwidth_(bandwidth), band_(static_cast<std::size_t>(size) * height(), 0.0), pivots_(size) {}

void BandedLu::factor() {
    const ThreadScope serial(1);  // A threaded BLAS rounds differently for each number of threads.
    const int rows = height();
    int info = 0;
    const BlasTurn turn;
    dgbtrf_(&size_, &size_, &bandwidth_, &bandwidth_, band_.data(), &rows, pivots_.data(), &info);
    if (info != 0) throw ZeroPivotError("a band matrix is singular");
}

void BandedLu::solve_in_place(std::span<double> x) const {
    if (size_ == 0) return;
    const int rows = height();
    const int one = 1;
    int info = 0;
    const BlasTurn turn;
    dgbtrs_("N", &size_, &bandwidth_, &bandwidth_, &one, band_.data(), &rows, pivots_.data(), x.data(), &size_, &info);
}

void BandedLu::apply(std::span<const double> in, std::span<double> out) const {
    std::ranges::copy(in, out.begin());
    solve_in_place(out);
}

}  // namespace lumr
