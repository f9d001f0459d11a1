// Block SOR whose blocks are colours: no two unknowns of a colour are coupled, so each block is diagonal.
#pragma once

#include <vector>

#include <lumr/interface/spread/spread_rows.hpp>

namespace lumr {

/// Some sweeps from a zero start. The result does not depend on the number of threads or ranks, all of which call it.
class MulticolourSor final : public Operator {
public:
    enum class Sweep {
        forward,
        symmetric  ///< There and back, which keeps a matrix's symmetry.
    };

    /// Throws `ZeroPivotError` for a zero on the diagonal.
    MulticolourSor(SpreadRows matrix, int sweeps, double relaxation, Sweep sweep);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    void relax(const std::vector<int>& colour, std::span<const double> b, std::span<double> x) const;

    SpreadRows matrix_;
    std::vector<std::vector<int>> colours_;  ///< This rank's rows in each.
    std::vector<double> steps_;              ///< The relaxation factor over the diagonal.
    int sweeps_;
    Sweep sweep_;
};

}  // namespace lumr
