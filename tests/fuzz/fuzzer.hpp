// The entry point of every fuzzer. A reader may refuse any input with an error of the library's. Any other exception,
// a sanitizer's report, or a result that breaks the reader's promises ends the run.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include <lumr/core/error.hpp>

namespace lumr::test {

/// Gives the bytes to a reader and checks the result. Each fuzzer defines it.
void fuzz(std::string_view bytes);

inline void require(bool holds, const char* promise) {
    if (holds) return;
    std::fprintf(stderr, "broken promise: %s\n", promise);
    std::abort();
}

}  // namespace lumr::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        lumr::test::fuzz({reinterpret_cast<const char*>(data), size});
    } catch (const lumr::InputError& refusal) {
        lumr::test::require(*refusal.what() != '\0', "a refusal names its cause");
    } catch (const lumr::ResourceError& refusal) {
        lumr::test::require(*refusal.what() != '\0', "a refusal names its cause");
    }
    return 0;
}
