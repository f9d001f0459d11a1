// The memory of one run among several in a process.
#pragma once

#include <cmath>
#include <optional>

namespace lumr::cli {

/// Restarts the kernel's record of this process's peak, so only one meter may be in use at a time.
class MemoryMeter {
public:
    MemoryMeter();

    /// How far resident memory has risen at most since the start, in MiB; none if the system does not tell.
    [[nodiscard]] std::optional<double> peak_megabytes() const;

private:
    double start_ = NAN;  ///< In bytes; NaN if unknown.
};

}  // namespace lumr::cli
