// Fixed steps of du/dt = f - A u from u = 0, by lumr and by hypre. The first few pay for the set-up, and are not timed.
#pragma once

#include "job.hpp"

namespace lumr::peers {

inline constexpr double step_length = 1e-3;
inline constexpr int untimed_steps = 4;

// The seconds are those of one step, and the iterations those of all.

/// Timed from the end of one step to the end of the next, with all that lumr does in between.
Outcome step_by_lumr(const Job& job);

/// lumr's TR-BDF2, written again in plain loops around PFMG. Those loops are timed too, but no copy to hypre or back.
Outcome step_by_pfmg(const GridSystem& system, const Job& job);

}  // namespace lumr::peers
