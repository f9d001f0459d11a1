// Block SOR whose blocks are colours: no two unknowns of a colour are coupled, so each block is diagonal.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// Some sweeps from a zero start. The result does not depend on the number of threads.
class MulticolourSor final : public Operator {
public:
    enum class Sweep {
        forward,
        symmetric  ///< There and back, which keeps a matrix's symmetry.
    };

    /// Throws `ZeroPivotError` for a zero on the diagonal.
    MulticolourSor(SparseMatrix matrix, int sweeps, double relaxation, Sweep sweep);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    void relax(const std::vector<int>& colour, std::span<const double> b, std::span<double> x) const;

    SparseMatrix matrix_;
    std::vector<std::vector<int>> colours_;
    std::vector<double> steps_;  ///< The relaxation factor over the diagonal.
    int sweeps_;
    Sweep sweep_;
};

}  // namespace lumr
