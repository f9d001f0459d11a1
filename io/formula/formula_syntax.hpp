// Checks a formula as people write it, and spells it so that muParser reads it as mathematics does.
// muParser alone would take `0,5*x` for 5x, `x = 1` for an assignment and `0 < x < 1` for `(0 < x) < 1`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lumr {

struct Translation {
    std::string expression;          ///< For muParser. It calls `names[i]` by `placeholder(i)`.
    std::vector<std::string> names;  ///< The names that are not calls, each once.
};

std::string placeholder(std::size_t index);

/// Whether a formula would read `text` as one name.
bool is_formula_name(std::string_view text);

/// Throws `InputError` with the cause and the right spelling.
Translation translate_formula(std::string_view text);

}  // namespace lumr
