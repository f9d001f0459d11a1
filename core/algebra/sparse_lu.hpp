// Direct solves with a sparse matrix, by SuperLU.
#pragma once

#include <memory>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// LU with threshold pivoting, in a fill-reducing order. Different objects may work on different threads at once.
class SparseLu final : public Operator {
public:
    /// Throws `ZeroPivotError` if the matrix is singular, and `ResourceError` if it or its factors are too large.
    explicit SparseLu(const SparseMatrix& matrix);
    ~SparseLu() override;
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

}  // namespace lumr
