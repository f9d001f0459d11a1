// Wall-clock time.
#pragma once

#include <chrono>
#include <utility>

namespace lumr {

class Stopwatch {
public:
    /// The seconds since the last lap, or since the start.
    double lap() {
        const auto previous = std::exchange(start_, Clock::now());
        return std::chrono::duration<double>(start_ - previous).count();
    }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

}  // namespace lumr
