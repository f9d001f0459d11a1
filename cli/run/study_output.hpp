// Where the results of any study go: text or JSON to standard output, and CSV to a file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lumr/io/reports/sheet.hpp>

namespace lumr::cli {

struct StudyOutput {
    std::optional<std::string> csv;
    bool json = false;

    /// Prints text for people, unless standard output is taken by JSON.
    void show(std::string_view text) const;
    /// Writes the forms for scripts that were asked for.
    void write(const Sheet& sheet) const;
};

}  // namespace lumr::cli
