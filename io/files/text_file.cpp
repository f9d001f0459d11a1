#include <lumr/io/files/text_file.hpp>

#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <memory>
#include <system_error>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    const char* name;
    std::string_view mark = {};
};

Encoding encoding_of(std::string_view bytes) {
    static constexpr std::array<Encoding, 5> marked{{{"UTF-8", "\xEF\xBB\xBF"sv},
                                                     {"UTF-32LE", "\xFF\xFE\0\0"sv},
                                                     {"UTF-32BE", "\0\0\xFE\xFF"sv},
                                                     {"UTF-16LE", "\xFF\xFE"sv},
                                                     {"UTF-16BE", "\xFE\xFF"sv}}};
    for (const auto& encoding : marked) {
        if (bytes.starts_with(encoding.mark)) return encoding;
    }
    // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
    if (bytes.size() >= 2 && bytes[0] == 0) return {"UTF-16BE"};
    if (bytes.size() >= 2 && bytes[1] == 0) return {"UTF-16LE"};
    return {"UTF-8"};
}

/// The bytes before the first character above U+10FFFF. glibc's iconv lets those pass, as an older UTF-8 did.
std::size_t length_within_unicode(std::string_view utf8) {
    for (std::size_t i = 0; i < utf8.size(); ++i) {
        if (static_cast<unsigned char>(utf8[i]) >= 0xF4 && utf8.substr(i, 2) >= "\xF4\x90"sv) return i;
    }
    return utf8.size();
}

/// Converts as much as is valid into `text`, and says whether that was all.
bool convert(std::string bytes, const char* encoding, std::string& text) {
    text.resize(3 * bytes.size());
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw ResourceError(fmt::format("this system cannot convert {} text; save the file as UTF-8", encoding));
    }
    char* in = bytes.data();
    char* out = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    const std::size_t valid = length_within_unicode(text);
    const bool whole = unread == 0 && valid == text.size();
    text.resize(valid);
    return whole;
}

std::string with_plain_line_ends(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    char previous = 0;
    for (const char c : text) {
        if (c != '\n' || previous != '\r') result += c == '\r' ? '\n' : c;
        previous = c;
    }
    return result;
}

[[noreturn]] void cannot_read(const std::filesystem::path& path, const std::string& cause) {
    throw ResourceError(fmt::format("cannot read {}: {}", path.string(), cause));
}

}  // namespace

void require_readable(const std::filesystem::path& path) {
    if (::access(path.c_str(), R_OK) != 0) cannot_read(path, std::generic_category().message(errno));
}

std::string read_bytes(const std::filesystem::path& path, std::size_t most_bytes) {
    const auto close = [](std::FILE* open) { static_cast<void>(std::fclose(open)); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
    if (!file) cannot_read(path, std::generic_category().message(errno));
    std::string bytes;
    std::array<char, 1 << 14> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        bytes.append(block.data(), count);
        if (bytes.size() > most_bytes) cannot_read(path, fmt::format("it is over the limit of {} bytes", most_bytes));
    }
    if (std::ferror(file.get()) != 0) cannot_read(path, std::generic_category().message(errno));
    return bytes;
}

std::string first_bytes(const std::filesystem::path& path, std::size_t count) {
    std::error_code reported_when_read;
    if (!std::filesystem::is_regular_file(path, reported_when_read)) return {};
    std::string bytes(count, '\0');
    std::ifstream file(path, std::ios::binary);
    bytes.resize(file.read(bytes.data(), std::ssize(bytes)).gcount());
    return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& name) {
    const Encoding encoding = encoding_of(bytes);
    std::string text;
    bool valid = convert(std::string(bytes.substr(encoding.mark.size())), encoding.name, text);
    // Text that has shown itself to be Unicode, by a mark or by a valid character beyond ASCII, is damaged instead.
    if (!valid && bytes.starts_with(text) && std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; }) &&
        encoding.mark.empty()) {
        valid = convert(std::string(bytes), "WINDOWS-1252", text);
    }
    text = with_plain_line_ends(text);
    if (text.find('\0') != std::string::npos || (!valid && bytes.find("\0\0\0"sv) != std::string_view::npos)) {
        throw InputError(fmt::format("{}: this is binary data; give a plain text file", name));
    }
    if (!valid) {
        throw InputError(fmt::format("{}:{}: a character is not {}; retype it, and save the file as UTF-8", name,
                                     std::ranges::count(text, '\n') + 1, encoding.name));
    }
    return text;
}

}  // namespace lumr
