// Where a stored result came from.
#pragma once

#include <string>
#include <vector>

namespace lumr {

/// What it takes to repeat a solve. Empty for a problem that was described in C++.
struct Provenance {
    std::string name = {};                    ///< A built-in's name or a file's path.
    std::string text = {};                    ///< The problem file.
    std::vector<std::string> overrides = {};  ///< Each as "section.key=value", in the order applied.
    bool operator==(const Provenance&) const = default;
};

}  // namespace lumr
