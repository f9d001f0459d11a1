// An algebraic method, put to work on a problem on tiles.
#pragma once

#include <lumr/interface/boxes/box_scheme.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>

namespace lumr {

using AlgebraicSetUp = std::unique_ptr<LinearSolver> (*)(const AlgebraicProblem& problem);

/// Assembles the matrix, and takes the tiles as subdomains unless the options ask METIS for a number of parts. The
/// unknowns are named row by row across the domain, whatever the tiles and the ranks. Every rank calls it.
std::unique_ptr<LinearSolver> on_subdomains_of(const multilevel::BoxScheme& scheme, const Tessellation& tessellation,
                                               const Options& options, AlgebraicSetUp set_up);

template <AlgebraicSetUp set_up>
std::unique_ptr<LinearSolver> set_up_on_subdomains(const multilevel::BoxScheme& scheme, const Model& model,
                                                   const Options& options) {
    return on_subdomains_of(scheme, model.tessellation, options, set_up);
}

}  // namespace lumr
