// The report of a run, as JSON for scripts and as text for people. docs/commands.md lists the keys.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <lumr/io/field_summary.hpp>
#include <lumr/solvers/report.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

struct Probe {
    Position point;
    double u = 0;
};

/// A solve's report, with what only the program around it knows.
struct RunReport {
    std::string problem = {};  ///< A built-in's name or a file's path.
    std::string title = {};
    int dimension = 2;
    Index tiles = {};
    Index cells = {};  ///< Of a tile at level 0.
    Report solve = {};
    std::vector<Probe> probes = {};
    double peak_mb = 0;
    bool on_tiles = true;                          ///< A matrix has no grid, and none of its figures.
    std::optional<int> published_iterations = {};  ///< If a paper ran this very case.
    std::vector<FieldSummary> fields = {};
    std::vector<std::string> file_warnings = {};  ///< Of the problem file, beyond those of its fields.
};

/// Always valid JSON: NaN and infinity become null, and bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] std::string to_json(const RunReport& run);
[[nodiscard]] std::string to_json(std::span<const RunReport> runs);

/// One run in full, without its warnings.
[[nodiscard]] std::string summary(const RunReport& run);
/// Several runs, one a line.
[[nodiscard]] std::string summary(std::span<const RunReport> runs);

}  // namespace lumr
