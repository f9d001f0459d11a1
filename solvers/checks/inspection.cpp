#include <lumr/solvers/checks/inspection.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <lumr/core/support/stopwatch.hpp>

namespace lumr {
namespace {

/// The factor on the tolerance that makes up for strong rows: each entry of the load shrinks by as much as its row is
/// stronger than the weakest.
double tightening_for_strong_rows(const Discretisation& system) {
    const RowScales& scales = system.row_scales();
    if (scales.strongest <= harmless_swelling * scales.weakest) return 1;
    const auto load = system.load();
    Array felt = system.diagonal();
    for (std::size_t p = 0; p < felt.size(); ++p)
        felt[p] = load[p] * (scales.weakest / std::max(std::abs(felt[p]), scales.weakest));
    const double share = system.space().norm(felt) / system.space().norm(load);
    return share < 1 / harmless_swelling ? harmless_swelling * share : 1;
}

}  // namespace

Inspection::Inspection(const Discretisation& system, double tolerance)
    : system_(system), tolerance_(tolerance), tightening_(tightening_for_strong_rows(system)) {}

Findings Inspection::look_at(const Iterate& iterate) const {
    Stopwatch clock;
    GridFunction u = system_.grid_function(iterate.x);
    const Summary summary = summarise(u);
    Flows flows = system_.flows(iterate, u);
    return {std::move(u), summary, std::move(flows), clock.lap()};
}

double Inspection::offset_shortfall(const Summary& summary, double residual) const {
    const double variation = harmless_swelling * (summary.max - summary.min);
    const double magnitude = std::max(-summary.min, summary.max);
    if (variation >= magnitude) return 0;
    return residual / (tightening_ * std::max(tolerance_ * variation / magnitude, rounded_residual));
}

double Inspection::balance_shortfall(const Flows& flows) const {
    if (!flows.sources) return 0;
    const double mismatch =
        std::abs(*flows.sources - std::reduce(flows.outflow.begin(), flows.outflow.end()) - flows.absorbed);
    // The mismatch is the sum of the residual, which can well exceed its norm.
    const double allowed = std::max(std::sqrt(tolerance_), 1e-4) * flows.traffic;
    if (mismatch <= allowed) return 0;
    // Where nothing flows, mismatch and traffic are both noise.
    constexpr double no_flow = 1e3 * rounded_residual;
    return mismatch / (allowed + no_flow * tightening_ * system_.space().norm(system_.load()));
}

Demands Inspection::demands(bool must_balance) {
    const auto shortfall = [this, must_balance](const Iterate& iterate, double residual) {
        constexpr int most_tries = 3;
        constexpr double margin = 100;  // The mismatch follows the residual only roughly.
        Findings findings = look_at(iterate);
        if (const double offset = offset_shortfall(findings.summary, residual); offset > 1) return offset;
        const double balance = must_balance ? balance_shortfall(findings.flows) : 0;
        is_unbalanced_ = balance > 1;
        if (is_unbalanced_ && residual > 0 && tries_to_balance_++ < most_tries) return margin * balance;
        accepted_ = std::move(findings);
        return 0.0;
    };
    return {tightening_, !system_.row_scales().definite, shortfall};
}

Findings Inspection::conclude(const Iterate& iterate, Report& report) && {
    if (is_unbalanced_ && report.converged()) report.reason = StopReason::unbalanced;
    return accepted_ ? std::move(*accepted_) : look_at(iterate);
}

}  // namespace lumr
