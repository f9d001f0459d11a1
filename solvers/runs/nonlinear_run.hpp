// The run of a steady nonlinear problem: Newton's method, and continuation if that stalls.
#pragma once

#include <lumr/solvers/solution.hpp>
#include <lumr/solvers/stepping/implicit_system.hpp>

namespace lumr {

/// Throws `InputError` if the equations have no value at the first guess. Every rank calls it.
Solution solve_nonlinear(stepping::ImplicitSystem& system);

}  // namespace lumr
