// The problems that come with lumr: ordinary problem files, embedded at build time.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace lumr {

struct BuiltinProblem {
    std::string_view name;  ///< Such as "gk8", "gk8-local" or "nist-peak".
    std::string_view title;
    std::string_view text;  ///< The problem file, for `parse_problem`.
};

/// The twelve problems of Gropp & Keyes (1989) in order, then those with the paper's refinement maps, then the NIST
/// benchmarks for adaptive refinement of Mitchell (2013).
std::span<const BuiltinProblem> builtin_problems();

/// The problem file of that name, if there is one.
std::optional<std::string_view> builtin_text(std::string_view name);
/// The same, but throws an `InputError` that lists the names if there is none.
std::string_view require_builtin(const std::string& name);

/// Whether a user who gives this for a problem means a built-in one: it is one, or it is no file and looks like none.
bool is_meant_as_builtin(const std::string& name);

}  // namespace lumr
