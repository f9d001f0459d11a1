// How far a transient run has come, and how long the rest may take.
#pragma once

#include <cstdint>
#include <string>

namespace lumr::cli {

/// Steps lengthen as a solution settles, so the estimate goes by the pace of the later part of the run.
class TimeProgress {
public:
    TimeProgress(double start, double end) : end_(end), older_{start, 0}, newer_{start, 0} {}

    /// "t = 8 of 32, step 120, about 40 s left", for a step that has reached `t` so many seconds into the run.
    std::string after_step(double t, double seconds);

private:
    struct Mark {
        double t;
        double seconds;
    };

    double end_;
    Mark older_;  ///< From which the pace is taken: between a quarter and a half of the way, by the clock.
    Mark newer_;
    std::int64_t steps_ = 0;
};

}  // namespace lumr::cli
