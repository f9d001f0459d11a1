// The report of a nonlinear problem, or of one in time.
#pragma once

#include <lumr/solvers/solution.hpp>
#include <lumr/solvers/stepping/implicit_system.hpp>

namespace lumr {

/// How a run has ended.
struct Ending {
    StopReason reason = StopReason::tolerance;
    double t = 0;
    Imbalance imbalance = {};
    Flows flows = {};
    double highest_u = 0;  ///< At any time.
    double seconds = 0;    ///< Of the whole run.
};

/// With all but what only one kind of run has. Every rank calls it.
Report varying_report(const stepping::ImplicitSystem& system, const stepping::Work& work, const GridFunction& u,
                      const Ending& ending);

}  // namespace lumr
