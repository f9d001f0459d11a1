// Solutions in HDF5 files, with their report and the problem they came from. docs/result-format.md has the layout.
// The same file opens in ParaView.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <lumr/solvers/solution.hpp>

namespace lumr {

/// What it takes to repeat a solve. Empty for a problem that was described in C++.
struct Provenance {
    std::string name = {};                    ///< A built-in's name or a file's path.
    std::string text = {};                    ///< The problem file.
    std::vector<std::string> overrides = {};  ///< Each as "section.key=value", in the order applied.
    bool operator==(const Provenance&) const = default;
};

struct StoredResult {
    Solution solution;
    Provenance problem;
};

/// Throws `ResourceError` if the file cannot be written, and then leaves an existing one as it was.
void save(const std::filesystem::path& path, const Solution& solution, const Provenance& problem = {});

/// Throws `ResourceError` if the file cannot be opened, and `InputError` if it is not a sound result file.
/// Of a transient result it gives the last state.
[[nodiscard]] StoredResult load(const std::filesystem::path& path);
/// The state at one of the stored times, with the report of the whole run. Throws `InputError`, listing the times, if
/// `t` is none of them.
[[nodiscard]] StoredResult load(const std::filesystem::path& path, double t);

}  // namespace lumr
