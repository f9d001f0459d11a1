// From the command line to a problem. An option is an override of the problem file, so the file's reader checks both.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/io/problem_file.hpp>

namespace lumr::cli {

/// The options that every solving command takes, as they were typed.
struct ProblemFlags {
    std::optional<std::string> tiles;
    std::optional<std::string> cells;
    std::optional<std::string> max_level;
    std::optional<std::string> method;
    std::optional<std::string> tolerance;
    std::optional<std::string> max_iterations;
    std::optional<std::string> threads;
    std::optional<std::string> adapt;  ///< Of `solve` and `study refine` alone.
    std::vector<std::string> probes;
    std::vector<std::string> settings;

    /// `--set` first, so that an option with a name of its own wins. Probes are not overrides: they add to the file's.
    [[nodiscard]] std::vector<Override> overrides() const;
};

/// A built-in if `name` is one, or else a file. `defaults` override the file, and `flags` override both.
ProblemFile open_problem(const std::string& name, const ProblemFlags& flags, std::vector<Override> defaults = {});

}  // namespace lumr::cli
