// The memory that several ranks may take between them.
#pragma once

#include <string_view>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/support/memory_limits.hpp>

namespace lumr {

/// As `require_memory`, where the ranks need `bytes` in equal shares. Each limit is held against the shares of all the
/// ranks that are under it. Every rank calls this with the same `bytes`, and all throw or none.
void require_memory_on(const Communicator& ranks, double bytes, std::string_view what, std::string_view remedy,
                       std::vector<MemoryLimit> (*limits)() = memory_limits);

}  // namespace lumr
