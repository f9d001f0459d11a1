// The program's studies. In each, the jobs take turns and each keeps its best time of several rounds, so that a
// slow spell of the machine does not fall on one of them alone.
#pragma once

#include <string>
#include <vector>

#include <lumr/io/reports/sheet.hpp>

#include "launcher.hpp"

namespace lumr::peers {

struct Plan {
    Layout layout;
    int rounds = 3;
    int threads = 1;  ///< lumr's.
    double tolerance = 1e-8;

    std::vector<Case> cases;  ///< Not for `scaling`.
    int ranks = 2;            ///< For `across_ranks`.

    int steps = 40;  ///< For `in_time`.

    std::vector<Contender> contenders;  ///< For `compare`.
    bool tune = false;                  ///< PFMG runs with each neighbour of its first tuning as well.
};

struct Findings {
    Sheet sheet;
    std::string summary;                ///< Text to follow the sheet.
    std::vector<std::string> failures;  ///< The answers that did not pass their checks.
};

/// What all solvers of a case are held to.
struct Standard {
    double tolerance = 0;  ///< What they are asked for.
    double limit = 0;      ///< What their true residual may be.
};

/// No solver is asked to go below the rounding floor. A rough solve, not timed, tells where that is.
/// The launcher must have been offered the system.
[[nodiscard]] Standard standard_for(Case which, const GridSystem& system, const Plan& plan, const Launcher& launcher);

/// lumr and its peers on the same matrices: a row for each case and solver.
[[nodiscard]] Findings compare(const Plan& plan);

/// lumr alone on `Case::variable`: more unknowns, other tiles, local refinement, and twice the threads.
[[nodiscard]] Findings scaling(const Plan& plan);

/// lumr and PFMG in its first tuning, each on one rank and on several of this machine. lumr must be built with MPI.
[[nodiscard]] Findings across_ranks(const Plan& plan);

/// Steps of the heat equation with an unchanged matrix, by lumr and by PFMG in its best tuning.
[[nodiscard]] Findings in_time(const Plan& plan);

}  // namespace lumr::peers
