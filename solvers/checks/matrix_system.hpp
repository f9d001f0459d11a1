// A caller's matrix and right-hand side, as a system that a solve can be held to.
#pragma once

#include <optional>
#include <string>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/interface/spread/split_matrix.hpp>

namespace lumr {

/// Both arguments must outlive it.
class MatrixSystem final : public LinearSystem {
public:
    MatrixSystem(const SplitMatrix& matrix, std::span<const double> load)
        : spread_(matrix.rows), matrix_(spread_.own()), space_(matrix.split.space), load_(load) {}

    /// Each row is summed as if in twice the precision.
    void apply(std::span<const double> in, std::span<double> out) const override;
    [[nodiscard]] const VectorSpace& space() const override { return space_; }
    [[nodiscard]] std::span<const double> load() const override { return load_; }

    /// By what factor x misses the tolerance once each row is divided by its largest entry. Rows may be in any units,
    /// and one with 1e30 on its diagonal would hide all others.
    [[nodiscard]] double shortfall_row_by_row(std::span<const double> x, double tolerance) const;

    /// For a solve that failed: what to change, if the rows differ in size by more than rounding may bear.
    [[nodiscard]] std::optional<std::string> scaling_advice() const;

private:
    [[nodiscard]] double scale_of(int row) const;

    const SpreadRows& spread_;
    const SparseMatrix& matrix_;  ///< This rank's rows.
    const VectorSpace& space_;
    std::span<const double> load_;
};

}  // namespace lumr
