// What a study keeps of a job over all its rounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include <fmt/format.h>

#include "job.hpp"

namespace lumr::peers {

/// A sheet shows it as a missing value, and so any ratio with it.
constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// The best times, and the worst memory and answer.
struct Record {
    Job job;
    double seconds = none;
    double whole_seconds = none;
    double peak_bytes = none;
    int iterations = 0;
    double residual = none;
    bool passed = true;
    Method solver_used = Method::automatic;

    void add_round(const Figures& figures) {
        seconds = std::fmin(seconds, figures.seconds);
        iterations = figures.iterations;
        if (job.contender != Contender::lumr) return;
        solver_used = figures.solver_used;
        whole_seconds = std::fmin(whole_seconds, figures.whole_seconds);
        peak_bytes = std::fmax(peak_bytes, figures.peak_bytes);
    }

    void judge(double true_residual, double limit) {
        residual = std::fmax(residual, true_residual);
        passed = passed && true_residual <= limit;
    }

    /// A wrong answer's time enters no ratio.
    [[nodiscard]] double fair_seconds() const { return passed ? seconds : none; }

    [[nodiscard]] std::string failure() const {
        return fmt::format("{} on {} (ranks: {}) left a residual of {:.1e}, where {:.1e} was asked",
                           name_of(job.contender), name_of(job.which), std::max(job.ranks, 1), residual, job.tolerance);
    }
};

}  // namespace lumr::peers
