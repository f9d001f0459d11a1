// How much memory this process may take.
#pragma once

#include <string_view>

namespace lumr {

/// The least of the machine's memory, the control group's limit and the process's own limits, in bytes.
double memory_limit();

/// Throws `ResourceError`, with the estimate and the limit, if `bytes` cannot fit. `what` is the message's subject.
void require_memory(double bytes, std::string_view what, std::string_view remedy);

}  // namespace lumr
