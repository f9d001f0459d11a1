// The section [solver], of a problem file or on its own.
#pragma once

#include <vector>

#include <lumr/io/problem_file.hpp>

namespace lumr {

/// The options that these keys of [solver] give, where there is no file.
Options parse_options(const std::vector<Override>& overrides);

}  // namespace lumr
