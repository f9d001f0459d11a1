// How much memory this process has taken, and may take.
#pragma once

#include <string_view>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/memory_limits.hpp>

namespace lumr {

/// The most memory that has been resident, in bytes; NaN if the system does not tell.
double peak_resident_bytes();

/// Throws `ResourceError`, with the estimate and the limit, if `bytes` cannot fit. `what` is the message's subject.
void require_memory(double bytes, std::string_view what, std::string_view remedy);

/// The same where the ranks need `bytes` between them, in equal shares. Each limit is held against the shares of all
/// the ranks that are under it. Every rank calls this with the same `bytes`, and all throw or none.
void require_memory(const Communicator& ranks, double bytes, std::string_view what, std::string_view remedy,
                    std::vector<MemoryLimit> (*limits)() = memory_limits);

}  // namespace lumr
