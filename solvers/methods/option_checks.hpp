// Checks options, and fills in their defaults.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lumr/solvers/options.hpp>

namespace lumr {

/// The options with every default filled in. Throws `InputError` for a value or a combination that cannot work.
/// `needs_boxes` is what the function of that name says of the problem.
Options completed(Options options, const std::optional<std::string>& needs_boxes = {});

/// Resets the choices that the method would ignore, and returns their keys.
std::vector<std::string_view> drop_unused_choices(Options& options);

/// A warning for each parameter that was given to a method that has no such thing.
std::vector<std::string> unused_choice_warnings(Options options);

}  // namespace lumr
