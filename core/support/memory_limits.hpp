// The ceilings on this process's memory: the machine's, the control groups' (Slurm, systemd, containers) and its own.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace lumr {

struct MemoryLimit {
    static constexpr std::uint64_t own = 0;  ///< The `pool` of a limit that each process has for itself.

    double bytes = 0;
    std::string holder;        ///< For messages: "this machine".
    std::uint64_t pool = own;  ///< The same in all the processes, on any machine, that share these bytes.
};

std::vector<MemoryLimit> memory_limits();

/// Those of this process's control group and of every group above it, in versions 1 and 2. /proc and the groups are
/// looked for under `root`.
std::vector<MemoryLimit> control_group_limits(const std::filesystem::path& root);

/// The lower of `ulimit -v` and `ulimit -d`, which count what is mapped whether or not it is used; infinite if none.
double address_space_limit() noexcept;

}  // namespace lumr
