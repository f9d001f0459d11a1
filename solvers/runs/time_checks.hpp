// Where a run starts from, and how far it goes.
#pragma once

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Throws `InputError` if the problem's `time` or the first guess makes no sense.
void check_start(const Tessellation& tessellation, const Problem& problem, const Options& options);

}  // namespace lumr
