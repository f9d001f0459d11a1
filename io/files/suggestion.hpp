// What to tell a user who wrote a name that does not exist.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lumr {

/// "did you mean 'x'?" if one of `known` is within a few typing errors of `name`; otherwise a list of them all.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& known);

}  // namespace lumr
