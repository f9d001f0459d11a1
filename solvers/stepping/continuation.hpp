// Pseudo-transient continuation: Kelley and Keyes, SIAM J. Numer. Anal. 35 (1998).
//
// Where Newton's method stalls, u follows the problem in time instead, by backward Euler steps that grow as fast as
// they can be solved. If the body settles, Newton's method ends the job. If it runs away, there is no steady state in
// reach.
#pragma once

#include <lumr/solvers/stepping/newton.hpp>

namespace lumr::stepping {

/// From the guess u, at which the equations have a value. The result counts all iterations, and has the history of the
/// last steady run. Every rank calls it.
NewtonResult continue_to_steady_state(ImplicitSystem& system, Newton& newton, Array& u, const NewtonGoal& goal);

}  // namespace lumr::stepping
