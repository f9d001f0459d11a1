// The one place where options are checked and their defaults filled in.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lumr/solvers/options.hpp>

namespace lumr {

/// The options with every default filled in. Throws `InputError` for a value or a combination that cannot work.
Options completed(Options options);

/// Resets the choices that the method would ignore, and returns their keys.
std::vector<std::string_view> drop_unused_choices(Options& options);

/// A warning for each parameter that was given to a method that has no such thing.
std::vector<std::string> unused_choice_warnings(Options options);

/// Throws `InputError`, naming the option.
void require_within(std::string_view name, int value, int least, int most = 1'000'000'000);

}  // namespace lumr
