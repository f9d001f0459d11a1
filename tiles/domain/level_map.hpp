// The picture of levels in which users draw a domain.
#pragma once

#include <string_view>
#include <vector>

namespace lumr {

/// The rows, top row first, all of one length: a level for each digit, and `absent` for each dot. Throws `InputError`.
std::vector<std::vector<int>> parse_map(std::string_view map, int absent);

}  // namespace lumr
