// The program's two studies. In both, the jobs take turns and each keeps its best time of several rounds, so that a
// slow spell of the machine does not fall on one of them alone.
#pragma once

#include <string>
#include <vector>

#include <lumr/io/sheet.hpp>

#include "job.hpp"

namespace lumr::peers {

struct Plan {
    Layout layout;
    int rounds = 3;
    int threads = 1;  ///< lumr's.
    double tolerance = 1e-8;

    // For `compare` alone.
    std::vector<Case> cases;
    std::vector<Contender> contenders;
    bool tune = false;  ///< PFMG runs with each neighbour of its first tuning as well.
};

struct Findings {
    Sheet sheet;
    std::string summary;                ///< Text to follow the sheet.
    std::vector<std::string> failures;  ///< The answers that did not pass their checks.
};

/// lumr and its peers on the same matrices: a row for each case and solver.
[[nodiscard]] Findings compare(const Plan& plan);

/// lumr alone on `Case::variable`: more unknowns, other tiles, local refinement, and twice the threads.
[[nodiscard]] Findings scaling(const Plan& plan);

}  // namespace lumr::peers
