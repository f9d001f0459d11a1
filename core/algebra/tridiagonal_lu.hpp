// Direct solves with a tridiagonal matrix, by LAPACK.
#pragma once

#include <vector>

#include <lumr/core/operator.hpp>
#include <lumr/core/tridiagonal.hpp>

namespace lumr {

class TridiagonalLu final : public Operator {
public:
    /// With partial pivoting. Throws `ZeroPivotError` if the matrix is singular.
    explicit TridiagonalLu(Tridiagonal matrix);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    Tridiagonal factors_;
    std::vector<double> second_upper_;
    std::vector<int> pivots_;
};

}  // namespace lumr
