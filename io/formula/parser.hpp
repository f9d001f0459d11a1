// From the text of a formula to its steps.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <lumr/io/formula/operations.hpp>

namespace lumr {

/// Stands for `ParsedFormula::names[index]`.
struct FormulaName {
    std::size_t index;
};

struct ParsedFormula {
    /// In reverse Polish order: an operation follows its arguments.
    std::vector<std::variant<double, FormulaName, const FormulaOperation*>> steps;
    std::vector<std::string> names;  ///< Those that are not calls, each once. The parser gives them no meaning.
};

/// Throws `InputError` with the cause and the right spelling.
ParsedFormula parse_formula(std::string_view text);

}  // namespace lumr
