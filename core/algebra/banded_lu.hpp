// Direct solves with a band matrix, by LAPACK.
#pragma once

#include <vector>

#include <lumr/core/operator.hpp>
#include <lumr/core/support/array.hpp>

namespace lumr {

/// Fill the matrix with `at`, call `factor`, then `apply` solves.
class BandedLu final : public Operator {
public:
    /// A zero matrix whose entries may lie up to `bandwidth` from the diagonal.
    BandedLu(int size, int bandwidth);

    void clear() { band_.assign(band_.size(), 0.0); }
    double& at(int row, int column) {
        return band_[static_cast<std::size_t>(column) * height() + (2 * bandwidth_ + row - column)];
    }
    /// With partial pivoting. Throws `ZeroPivotError` if the matrix is singular.
    void factor();
    void solve_in_place(std::span<double> x) const;
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    [[nodiscard]] int height() const { return 3 * bandwidth_ + 1; }  // Pivoting widens the upper band.

    int size_;
    int bandwidth_;
    Array band_;
    std::vector<int> pivots_;
};

}  // namespace lumr
