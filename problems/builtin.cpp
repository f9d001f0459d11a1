#include <lumr/problems/builtin.hpp>

#include <vector>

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

}  // namespace lumr
