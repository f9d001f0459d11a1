// The range check of a whole number that a user gave.
#pragma once

#include <fmt/format.h>
#include <string_view>

#include <lumr/core/error.hpp>

namespace lumr {

/// Throws `InputError`, naming the option.
inline void require_within(std::string_view name, int value, int least, int most = 1'000'000'000) {
    if (value >= least && value <= most) return;
    throw InputError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

}  // namespace lumr
