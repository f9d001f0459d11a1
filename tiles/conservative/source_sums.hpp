// The integrals of f and of its magnitude, the same on any threads and ranks.
#pragma once

#include <span>

#include <lumr/core/parallel/exact_sum.hpp>

namespace lumr {

struct SourceSums {
    ExactSum net;
    ExactSum gross;  ///< What flows, even where sources and sinks cancel.

    /// Of one block, where each counts so many times.
    void add(std::span<const double> loads, double times = 1);

    void add(const SourceSums& other) {
        net.add(other.net);
        gross.add(other.gross);
    }
};

}  // namespace lumr
