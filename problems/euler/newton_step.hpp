// One step of the backward Euler method, by one step of Newton's method: the linear system that the preconditioners of
// Formaggia, Sala and Saleri (2006), section 4.5.2, are for.
#pragma once

#include <span>

#include <lumr/problems/euler/flow_equations.hpp>
#include <lumr/problems/euler/flow_partition.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr::euler {

/// Solves (V / dt + dR/dU) x = R, so that the next state is U - x. A rank assembles only its own subdomains' rows.
/// `residual` and x belong to the partition's `own_points()`. Of `options`, this sets `block_size`, `parts` and the
/// communicator itself.
MatrixSolution newton_step(const FlowEquations& equations, const FlowPartition& partition, std::span<const Gas> gas,
                           std::span<const double> residual, double cfl, Options options);

}  // namespace lumr::euler
