// The run of a problem in time: steps from each output to the next.
#pragma once

#include <lumr/solvers/solution.hpp>
#include <lumr/solvers/stepping/implicit_system.hpp>

namespace lumr {

/// `problem` is the system's, as it was given. A run that stops early returns the last state that it reached, and keeps
/// its outputs. Throws `InputError` if the equations have no value at the start. Every rank calls it.
Solution follow_in_time(stepping::ImplicitSystem& system, const Problem& problem);

}  // namespace lumr
