// What a solve or a result file hands to Python.
#pragma once

#include <lumr/io/reports/report.hpp>
#include <lumr/solvers/solution.hpp>

#include "bindings.hpp"

namespace lumr::python {

/// Arrays that view its values keep it alive.
struct State {
    std::shared_ptr<const GridFunction> u;
};

struct Result {
    std::shared_ptr<const Solution> solution;
    Provenance provenance;
    std::string report = {};   ///< In JSON.
    std::string failure = {};  ///< Empty if it has converged.
    std::vector<std::pair<double, State>> outputs = {};
    std::optional<py::error_already_set> interruption = {};  ///< What a signal's handler raised between two time steps.
};

/// With the peak of this process's memory.
RunReport with_peak(RunReport run);

/// What `require_converged` would throw, or nothing.
std::string failure_of(const Report& report);

}  // namespace lumr::python
