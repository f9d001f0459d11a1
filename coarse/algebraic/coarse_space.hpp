// A coarse space of a sparse matrix, and the correction within it.
#pragma once

#include <span>
#include <utility>

#include <lumr/interface/spread/spread_rows.hpp>

namespace lumr {

/// The span of the columns of a prolongation P. The restriction is P^T. Every rank calls each member.
class CoarseSpace {
public:
    explicit CoarseSpace(SpreadRows prolongation)
        : prolongation_(std::move(prolongation)), restriction_(transposed(prolongation_)) {}

    /// P^T A P
    [[nodiscard]] SpreadRows galerkin(const SpreadRows& matrix) const {
        return product(restriction_, product(matrix, prolongation_));
    }

    /// P B P^T r, where B solves with the Galerkin matrix, exactly or not.
    [[nodiscard]] Array correction(const Operator& solver, std::span<const double> residual) const {
        Array solution(restriction_.rows().size());
        solver.apply(restriction_.times(residual), solution);
        return prolongation_.times(solution);
    }

private:
    SpreadRows prolongation_;
    SpreadRows restriction_;
};

}  // namespace lumr
