// How much memory this process has taken, and may take.
#pragma once

#include <string_view>

#include <lumr/core/support/memory_limits.hpp>

namespace lumr {

/// The most memory that has been resident, in bytes; NaN if the system does not tell.
double peak_resident_bytes();

/// Throws `ResourceError`, with the estimate and the limit, if `bytes` cannot fit. `what` is the message's subject.
void require_memory(double bytes, std::string_view what, std::string_view remedy);

/// Needs below this many bytes are granted without a look at the limits.
inline constexpr double memory_surely_there = 50e6;

/// The error of `require_memory`, for a need that passes `limit`.
[[noreturn]] void refuse_memory(double bytes, const MemoryLimit& limit, std::string_view what, std::string_view remedy);

}  // namespace lumr
