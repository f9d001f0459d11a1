// The run of a steady linear problem: one set-up, and then a checked solve for each right-hand side.
#pragma once

#include <memory>

#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/checks/compatibility.hpp>
#include <lumr/solvers/checks/inspection.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

/// Every rank calls each member.
class LinearRun {
public:
    /// Takes completed options.
    LinearRun(const Tessellation& tessellation, const Problem& problem, Options options);

    /// With its regions folded.
    [[nodiscard]] const Problem& problem() const { return given_; }
    /// To a problem with the same operator.
    void change_to(const Problem& changed);
    void set_nodal_source(GridFunction u, double factor);

    Solution solve();

private:
    void set_up(Discretised (*discretise)(const Model&, const Options&), Seconds& seconds);
    void load(const Problem& changed, bool is_f_only_shifted = false);
    Findings solve_loaded(const Options& options, Report& report, bool must_balance);
    Findings solve_once(const Options& options, Report& report, bool must_balance);
    Findings solve_given(Report& report, bool must_balance);
    Findings solve_floating(Report& report);
    void check_for_resonance(const GridFunction& u, Report& report);
    void measure(Findings& found, Report& report) const;

    Stopwatch clock_;
    Options options_;
    Model model_;
    Problem given_;  ///< The model holds others for a while, where a piece floats or c is negative.
    bool is_given_loaded_ = true;
    std::unique_ptr<Discretisation> system_;
    std::unique_ptr<LinearSolver> method_;  ///< Null after a zero pivot.
    std::optional<std::string> set_up_failure_;
    std::string_view solver_used_;
    Discretised (*change_over_)(const Model&, const Options&) = nullptr;
    std::optional<Compatibility> compatibility_;
    std::vector<std::string> warnings_;
    Seconds unreported_;
};

}  // namespace lumr
