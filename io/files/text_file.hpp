// Text files as editors on any system save them, turned into UTF-8 with \n for line ends.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace lumr {

/// Of a problem file or a table. It has room for the largest map, and an endless stream stops here.
inline constexpr std::size_t most_text_bytes = std::size_t{1} << 28;

/// Throws `ResourceError` with the cause if the file cannot be opened.
void require_readable(const std::filesystem::path& path);

/// The bytes of a file or a pipe. Throws `ResourceError` with the cause, also if there are more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes);

/// Up to `count` bytes from the start of an ordinary file. None from a pipe, which could not give them again.
std::string first_bytes(const std::filesystem::path& path, std::size_t count);

/// Takes UTF-8, UTF-16, UTF-32 with a byte-order mark, and what is none of these as Windows-1252. Damaged text throws
/// an `InputError` that gives `name` and the line.
std::string decode_text(std::string_view bytes, const std::string& name);

}  // namespace lumr
