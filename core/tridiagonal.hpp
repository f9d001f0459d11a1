// Tridiagonal matrices and their solves, by LAPACK.
#pragma once

#include <vector>

#include <lumr/core/operator.hpp>

namespace lumr {

/// Row i is `lower[i] x[i-1] + diagonal[i] x[i] + upper[i] x[i+1]`; `lower.front()` and `upper.back()` do not count.
struct Tridiagonal {
    std::vector<double> lower;
    std::vector<double> diagonal;
    std::vector<double> upper;
};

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
