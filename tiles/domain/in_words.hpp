// Points, counts and sides as messages write them, with as many entries as the domain has axes.
#pragma once

#include <string>
#include <string_view>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

inline constexpr std::string_view axis_letters = "xyz";

/// "(0.5, 1)", to so many digits; with 0, to as many as tell it from any other point.
std::string in_words(const Position& point, int dimension, int digits = 9);
/// "4 x 2"
std::string in_words(const Index& counts, int dimension, std::string_view between = " x ");
/// "bottom" in two dimensions, and "-y" in three.
std::string in_words(Side side, int dimension);
/// "two dimensions"
std::string_view dimension_in_words(int dimension);

}  // namespace lumr
