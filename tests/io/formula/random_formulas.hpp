// Formulas that nobody would write.
#pragma once

#include <fmt/format.h>
#include <array>
#include <random>
#include <string>

#include <lumr/io/formula/operations.hpp>

namespace lumr::test {

/// In these variables, and in x and y. Every operator and function has its turn.
inline std::string random_formula(std::mt19937& random, int depth,
                                  const std::array<const char*, 4>& variables = {"x", "y", "x", "y"}) {
    if (depth == 0) {
        const auto leaf = random() % 7;
        return leaf < variables.size() ? variables[leaf] : std::array{"0.7", "2", "(-3)"}[leaf - variables.size()];
    }
    const std::string a = random_formula(random, depth - 1, variables);
    const std::string b = random_formula(random, static_cast<int>(random() % depth), variables);
    const std::array infix{"+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "&&", "||"};
    const auto kind = random() % 10;
    if (kind < 4) return fmt::format("({} {} {})", a, infix[random() % infix.size()], b);
    if (kind == 4) return fmt::format("({} < 0.3 ? {} : {})", a, b, random() % 2 == 0 ? "(-x)" : "(!(y > x))");
    const FormulaOperation& function = formula_functions()[random() % formula_functions().size()];
    return function.arity == 1 ? fmt::format("{}({})", function.name, a)
                               : fmt::format("{}({}, {})", function.name, a, b);
}

}  // namespace lumr::test
