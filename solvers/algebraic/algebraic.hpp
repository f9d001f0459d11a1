// The methods that need only a sparse matrix and its subdomains.
#pragma once

#include <memory>

#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// What such a method is set up from. All of it outlives the method, and the options are within their ranges.
struct AlgebraicProblem {
    const SparseMatrix& matrix;
    const VectorSpace& space;
    const Subdomains& subdomains;
    const Options& options;
};

/// Each throws `InputError` for a matrix that it cannot serve, and `ZeroPivotError`.
std::unique_ptr<LinearSolver> set_up_schwarz(const AlgebraicProblem& problem);  ///< With acm1 and acm2.
std::unique_ptr<LinearSolver> set_up_asc(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_hybrid(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_balancing(const AlgebraicProblem& problem);

constexpr bool uses_subdomains(Method method) {
    return method >= Method::schwarz;
}

/// Of the methods that decompose nothing.
constexpr InteriorSolver factorisation_of(Method method) {
    return method == Method::ilu    ? InteriorSolver::ilu
           : method == Method::milu ? InteriorSolver::milu
                                    : InteriorSolver::exact;
}

/// The method that the options name: one of those above, or ILU, MILU or a direct solve of the whole matrix.
std::unique_ptr<LinearSolver> set_up_algebraic(const AlgebraicProblem& problem);

}  // namespace lumr
