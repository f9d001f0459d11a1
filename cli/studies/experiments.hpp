// Makes the runs of the paper's tables, each once however many figures it serves.
#pragma once

#include <utility>
#include <vector>

#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/problem_flags.hpp>
#include <lumr/problems/papers/experiment.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr::cli {

class Experiments {
public:
    /// The flags override every run. Throws `InputError` if they would change more than the solver.
    explicit Experiments(ProblemFlags flags);

    /// The value of each figure, or `unconverged`. `subject` heads the line of progress.
    std::vector<double> compute(const std::vector<Figure>& figures, std::string_view subject);

private:
    using Progress = decltype(Options::progress);

    double measure(const Experiment& run, Quantity quantity, const Progress& progress);
    const Report& report_of(const Experiment& run, const Progress& progress);

    ProblemFlags flags_;
    std::vector<std::pair<Experiment, Report>> done_;
};

}  // namespace lumr::cli
