#include <lumr/cli/run/console.hpp>

#include <fmt/format.h>
#include <unistd.h>
#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include <lumr/cli/run/ranks.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr::cli {
namespace {

/// Allocates nothing and cannot throw, since it also reports that memory has run out.
void print_message(const char* kind, std::string_view message) {
    if (!is_first_rank()) return;
    std::fprintf(stderr, "lumr: %s: %.*s\n", kind, static_cast<int>(message.size()), message.data());
}

}  // namespace

void print_result(std::string_view text) {
    on_first_rank([&] {
        if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
            throw ResourceError(
                fmt::format("cannot write to standard output: {}", std::generic_category().message(errno)));
        }
    });
}

void print_warning(std::string_view message) {
    print_message("warning", message);
}

void print_error(std::string_view message) {
    print_message("error", message);
}

ProgressLine::ProgressLine(std::string_view subject)
    : subject_(printable(subject)), on_terminal_(is_first_rank() && ::isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
    if (width_ > 0) std::fprintf(stderr, "\r%*s\r", static_cast<int>(width_), "");
}

void ProgressLine::update(std::string_view state) {
    const auto now = std::chrono::steady_clock::now();
    if (!on_terminal_ || now - last_update_ < std::chrono::milliseconds(200)) return;
    last_update_ = now;
    const std::string line = fmt::format("{}: {}", subject_, state);
    width_ = std::max(width_, line.size());
    std::fprintf(stderr, "\r%-*s", static_cast<int>(width_), line.c_str());
}

}  // namespace lumr::cli
