// Text in any encoding. The result is held to the definition of UTF-8, without the converter that made it.
#include <array>
#include <bit>

#include <lumr/io/files/text_file.hpp>

#include "fuzz/fuzzer.hpp"

namespace {

bool is_utf8(std::string_view text) {
    constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
    while (!text.empty()) {
        const std::size_t length = std::countl_one(static_cast<unsigned char>(text[0]));
        if (length == 1 || length > 4 || length > text.size()) return false;
        char32_t code = text[0] & (0x7F >> length);
        for (std::size_t i = 1; i < length; ++i) {
            if ((text[i] & 0xC0) != 0x80) return false;
            code = code << 6 | (text[i] & 0x3F);
        }
        if (code < least_of_length[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return false;
        text.remove_prefix(length == 0 ? 1 : length);
    }
    return true;
}

}  // namespace

void lumr::test::fuzz(std::string_view bytes) {
    const std::string text = decode_text(bytes, "text");
    require(is_utf8(text), "text is UTF-8");
    require(text.find('\r') == std::string::npos && text.find('\0') == std::string::npos, "text is plain");
}
