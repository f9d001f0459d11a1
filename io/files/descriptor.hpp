// Paths that stand for an open descriptor, such as /dev/stdout. The file behind one belongs to whoever opened it, who
// may be appending to it, so it is written through the descriptor and never replaced.
#pragma once

#include <filesystem>

namespace lumr {

/// Whether the path is an entry in some process's table of descriptors, as /dev/fd/3 and /proc/self/fd/3 are.
bool names_descriptor(const std::filesystem::path& path);

/// A new descriptor that writes where the named one would; -1 and `errno` if it is closed, or open for reading only.
int share_descriptor(const std::filesystem::path& path);

/// Writes all of the ordinary file `from` to `to`, which may be a pipe; false and `errno` if that fails.
bool copy_to_descriptor(int from, int to);

}  // namespace lumr
