// The parts of a tile: the halves, quarters or eighths that its midlines make. Error is traced to parts, so that a new
// line can separate the part that needs finer cells from those that do not.
#pragma once

#include <array>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr {

/// Parts are numbered like a cell's corners, with one bit for each axis.
constexpr int parts_in(int dimension) {
    return 1 << dimension;
}

/// A value for each part of a tile, and in it for each axis.
template <class Value>
using ByPartAndAxis = std::array<std::array<Value, max_axes>, parts_in(max_axes)>;

/// How much error the spacing along an axis causes in a part, as opposed to what arrives there. Only ratios matter.
using Sources = ByPartAndAxis<double>;

/// The level at which the tile, if it stayed whole, would have the spacing that a part needs along an axis.
using Needs = ByPartAndAxis<int>;

}  // namespace lumr
