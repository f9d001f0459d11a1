// The spellings of enumerations in problem files, on the command line and in reports.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace lumr {

/// Specialised for each enumeration, with `all`: an array of its spellings in the order of its values.
template <class Enum>
struct Names;

template <class Enum>
constexpr std::string_view name_of(Enum value) {
    return Names<Enum>::all.at(static_cast<std::size_t>(value));
}

template <class Enum>
constexpr std::optional<Enum> from_name(std::string_view name) {
    for (std::size_t i = 0; i < Names<Enum>::all.size(); ++i) {
        if (name == Names<Enum>::all[i]) return static_cast<Enum>(i);
    }
    return std::nullopt;
}

}  // namespace lumr
