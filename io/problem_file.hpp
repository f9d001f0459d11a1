// Problem files: TOML text into a tessellation, a problem and options. docs/problem-file.md describes the format.
// Whatever is wrong with the content throws an `InputError` that names the file, the line, the key and the remedy.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/io/field_reading.hpp>
#include <lumr/io/field_summary.hpp>
#include <lumr/io/supplied.hpp>
#include <lumr/solvers/adapt_goal.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/tiles/geometry.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// A value that replaces the file's, or is added to it, before the file is interpreted. Later overrides win.
struct Override {
    std::string key;    ///< Such as "domain.tiles", or "boundary.2.value" for the second [[boundary]].
    std::string value;  ///< TOML, such as "8" or "[16, 1]". Any other text is a string.
    /// What messages name in place of a file and line, such as "--tiles".
    std::string origin = "an override";
};

struct ProblemFile {
    std::string name;   ///< The path, or the name given to `parse_problem`.
    std::string title;  ///< Empty if the file has none.
    std::string text;   ///< The file as UTF-8, without the overrides.
    Tessellation tessellation;
    Problem problem;
    Options options;
    std::vector<Point> probes;                            ///< Of a problem in two dimensions.
    std::optional<AdaptGoal> adapt = {};                  ///< If the file asks for adaptive refinement.
    std::vector<std::filesystem::path> field_files = {};  ///< And that of a stored result which it starts from.
    /// How each field was read, with its warnings. Empty under `FieldReading::when_used`.
    std::vector<FieldSummary> fields = {};
    std::vector<Position> probe_positions = {};  ///< The probes, in any dimension.
    std::vector<std::string> warnings = {};      ///< Of holes and refinements that may not be what was meant.
};

/// Throws `ResourceError` if the file cannot be read.
ProblemFile read_problem(const std::filesystem::path& path, const std::vector<Override>& overrides = {});

/// `name` stands for the file in messages, and the files of fields are relative to its folder.
ProblemFile parse_problem(std::string_view text, const std::string& name, const std::vector<Override>& overrides = {},
                          FieldReading reading = FieldReading::at_once);
ProblemFile parse_problem(std::string_view text, const std::string& name, const std::vector<Override>& overrides,
                          FieldReading reading, const Supplied& supplied);

}  // namespace lumr
