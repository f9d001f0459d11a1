#include <lumr/problems/builtin.hpp>

#include <fmt/format.h>
#include <filesystem>
#include <vector>

#include <lumr/core/error.hpp>

namespace lumr {

std::span<const BuiltinProblem> builtin_problems() {
    static const std::vector<BuiltinProblem> problems{
#include "builtin_problems.inc"
    };
    return problems;
}

std::optional<std::string_view> builtin_text(std::string_view name) {
    for (const auto& problem : builtin_problems()) {
        if (problem.name == name) return problem.text;
    }
    return std::nullopt;
}

std::string_view require_builtin(const std::string& name) {
    if (const auto text = builtin_text(name)) return *text;
    std::string names;
    for (const auto& problem : builtin_problems()) names.append(names.empty() ? "" : ", ").append(problem.name);
    throw InputError(fmt::format("there is no problem called '{}'; the built-in ones are {}", name, names));
}

bool is_meant_as_builtin(const std::string& name) {
    std::error_code ignored;
    return builtin_text(name) ||
           (name.find_first_of("./") == std::string::npos && !std::filesystem::exists(name, ignored));
}

}  // namespace lumr
