// Balancing for a matrix that is already assembled. A symmetric, diagonally dominant matrix is a sum of semidefinite
// terms: one for each link between two unknowns, and what is left of the diagonal. They stand in for elements.
#pragma once

#include <memory>
#include <vector>

#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

/// Throws `InputError` for any other matrix.
std::unique_ptr<LinearSolver> set_up_balancing(const AlgebraicProblem& problem);
/// With nothing to split: from this rank's local matrices, whose unknowns are names of the split.
std::unique_ptr<LinearSolver> set_up_balancing_of(const Split& split, std::vector<LocalMatrix> locals);

/// Throws `InputError` otherwise.
void require_exact_interiors(const Options& options);

}  // namespace lumr
