// The methods that need only a sparse matrix and its subdomains.
#pragma once

#include <memory>

#include <lumr/interface/spread/split_matrix.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>
#include <lumr/solvers/options.hpp>

namespace lumr {

/// What such a method is set up from. All of it outlives the method, and the options are within their ranges.
struct AlgebraicProblem {
    const SplitMatrix& matrix;  ///< The method's vectors are in the order of its split.
    const Options& options;
};

/// Every rank calls each, and all throw alike: `InputError` for a matrix that it cannot serve, or `ZeroPivotError`.
std::unique_ptr<LinearSolver> set_up_schwarz(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_acm1(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_acm2(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_asc(const AlgebraicProblem& problem);
std::unique_ptr<LinearSolver> set_up_hybrid(const AlgebraicProblem& problem);

}  // namespace lumr
