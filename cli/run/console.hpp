// All that the program prints: results to standard output, everything else to standard error.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace lumr::cli {

/// Throws `ResourceError` if the text cannot be written.
void print_result(std::string_view text);
void print_warning(std::string_view message);
void print_error(std::string_view message);

/// A line that is rewritten in place and erased at the end. It shows only on a terminal, and only in a long wait.
class ProgressLine {
public:
    explicit ProgressLine(std::string_view subject);
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void update(std::string_view state);

private:
    std::string subject_;
    std::chrono::steady_clock::time_point last_update_ = std::chrono::steady_clock::now();
    bool on_terminal_;
    std::size_t width_ = 0;  ///< Of what stands on the line now.
};

}  // namespace lumr::cli
