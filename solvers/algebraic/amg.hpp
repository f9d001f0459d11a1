// BoomerAMG on the whole matrix: under CG if that is symmetric and positive, and under GMRES otherwise.
#pragma once

#include <memory>

#include <lumr/interface/boxes/box_scheme.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>

namespace lumr {

/// In one process.
std::unique_ptr<LinearSolver> set_up_amg(const AlgebraicProblem& problem);
/// On any number of ranks.
std::unique_ptr<LinearSolver> set_up_amg_on_boxes(const multilevel::BoxScheme& scheme, const Model& model,
                                                  const Options& options);

/// Throws `InputError` in a build without it.
void require_amg(const Options& options);
/// The same, if it is to solve the subdomains.
void require_interior_solver(const Options& options);

}  // namespace lumr
