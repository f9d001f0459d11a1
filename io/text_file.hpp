// Text files as editors on any system save them, turned into UTF-8 with \n for line ends.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lumr {

/// The bytes of a file or a pipe. Throws `ResourceError` with the cause, also if there are more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes);

/// Takes UTF-8, UTF-16, and UTF-32 with a byte-order mark. A legacy code page cannot be told from its bytes, so it
/// throws an `InputError` that gives `name` and the line.
std::string decode_text(std::string_view bytes, const std::string& name);

}  // namespace lumr
