#include <lumr/core/algebra/tridiagonal_lu.hpp>

#include <algorithm>

#include <lumr/core/algebra/lapack.hpp>
#include <lumr/core/error.hpp>

namespace lumr {

TridiagonalLu::TridiagonalLu(Tridiagonal matrix)
    : factors_(std::move(matrix)), second_upper_(factors_.diagonal.size()), pivots_(factors_.diagonal.size()) {
    const int size = static_cast<int>(pivots_.size());
    int info = 0;
    dgttrf_(&size, factors_.lower.data() + 1, factors_.diagonal.data(), factors_.upper.data(), second_upper_.data(),
            pivots_.data(), &info);
    if (info != 0) throw ZeroPivotError("a tridiagonal matrix is singular");
}

void TridiagonalLu::apply(std::span<const double> in, std::span<double> out) const {
    std::ranges::copy(in, out.begin());
    const int size = static_cast<int>(pivots_.size());
    const int one = 1;
    int info = 0;
    dgttrs_("N", &size, &one, factors_.lower.data() + 1, factors_.diagonal.data(), factors_.upper.data(),
            second_upper_.data(), pivots_.data(), out.data(), &size, &info);
}

}  // namespace lumr
