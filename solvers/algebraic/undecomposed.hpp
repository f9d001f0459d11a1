// GMRES with one preconditioner for the whole matrix: a factorisation, incomplete or not, or the caller's own. All
// of these work in one process.
#pragma once

#include <memory>

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// The unknowns are taken in their natural order, row by row across the domain, whatever the tiles.
std::unique_ptr<LinearSolver> factor_whole(const Discretisation& system, InteriorSolver kind, const Options& options);
/// In the order of the matrix.
std::unique_ptr<LinearSolver> factor_whole(const AlgebraicProblem& problem, InteriorSolver kind);

template <InteriorSolver kind>
std::unique_ptr<LinearSolver> set_up_on_whole_grid(const Discretisation& system, const Model& /*model*/,
                                                   const Options& options) {
    return factor_whole(system, kind, options);
}

template <InteriorSolver kind>
std::unique_ptr<LinearSolver> set_up_on_whole_matrix(const AlgebraicProblem& problem) {
    return factor_whole(problem, kind);
}

/// With `Options::preconditioner`.
std::unique_ptr<LinearSolver> set_up_custom(const AlgebraicProblem& problem);

}  // namespace lumr
