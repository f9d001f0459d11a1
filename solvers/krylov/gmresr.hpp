// GMRESR: van der Vorst and Vuik, Numer. Linear Algebra Appl. 1 (1994).
#pragma once

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/solvers/krylov/monitor.hpp>

namespace lumr {

/// Solves a x = b from x = 0, minimising the residual over the directions that the preconditioner makes of each
/// residual in turn. The preconditioner may vary, as an inner iteration does; if it offers no new direction, the reason
/// is `breakdown`. The directions are forgotten after `restart` iterations; 0 for never.
StopReason gmresr(const VectorSpace& space, const Operator& a, const Operator& preconditioner,
                  std::span<const double> b, std::span<double> x, Monitor& monitor, int restart = 0);

}  // namespace lumr
