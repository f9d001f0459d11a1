#include <lumr/coarse/algebraic/coarse_space.hpp>

#include <utility>

#include <lumr/core/algebra/sparse_algebra.hpp>

namespace lumr {

CoarseSpace::CoarseSpace(SparseMatrix prolongation)
    : prolongation_(std::move(prolongation)), restriction_(transposed(prolongation_)) {}

SparseMatrix CoarseSpace::galerkin(const SparseMatrix& matrix) const {
    return product(restriction_, product(matrix, prolongation_));
}

std::vector<double> CoarseSpace::correction(const Operator& solver, std::span<const double> residual) const {
    std::vector<double> solution(restriction_.rows());
    solver.apply(times(restriction_, residual), solution);
    return times(prolongation_, solution);
}

}  // namespace lumr
