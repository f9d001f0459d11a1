// The order of nested dissection in a block: which grid lines cut it, and what surrounds each piece.
#pragma once

#include <vector>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// A line of points that cuts a rectangle in two, or all the points of one that is too small to cut. Points are
/// indices into the block's closed grid.
struct Separator {
    std::vector<int> points = {};
    std::vector<int> border = {};    ///< The points that touch the rectangle from outside.
    std::vector<int> children = {};  ///< The separators of the two halves.
    int depth = 0;
    int half = 0;  ///< Which of its parent's children it is.
};

/// The separators of a block's inner points, children before their parent. Borders include the block's rim if asked.
std::vector<Separator> separator_tree(Counts cells, bool with_rim);

}  // namespace lumr
