// The stretch of time over which a transient problem is followed.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <lumr/tiles/coefficient.hpp>

namespace lumr {

struct Time {
    double start = 0;
    double end = 1;
    std::optional<Coefficient> initial = {};  ///< u at the start; by default the exact solution, or else 0.

    double tolerance = 1e-4;           ///< On the error of the steps, relative to the range of u.
    std::optional<double> step = {};   ///< In place of a tolerance: the length of every step that nothing cuts short.
    std::int64_t max_steps = 100'000;  ///< Beyond those that a fixed `step` asks for.

    std::vector<double> outputs = {};   ///< Ascending times at which the report takes its figures. The end is one too.
    std::vector<Position> probes = {};  ///< Points at which it takes u then.
};

}  // namespace lumr
