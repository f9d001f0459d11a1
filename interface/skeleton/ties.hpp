// How the points around a block take their values from the skeleton, and return their balances to it.
#pragma once

#include <vector>

#include <lumr/interface/skeleton/skeleton_graph.hpp>

namespace lumr {

/// `length` slots of a block, from `slot` on, and as many points of an entity. A hanging slot has several ties.
struct Tie {
    int block = 0;
    int slot = 0;
    int length = 1;
    SkeletonPoint point;
    double trial = 1;  ///< The slot takes this much of the point's value,
    double test = 1;   ///< and gives it this much of its balance.

    /// Whether the slot lies between the points of a coarser side, and so takes only a part of this one's value.
    [[nodiscard]] bool hangs() const { return trial != 1; }
};

/// A block among its like has one for each corner and one for each side.
inline constexpr std::size_t usual_ties = 8;

/// The ties of block `number`, in the order of its slots.
///
/// A hanging point takes the cubic through the coarser side's nearest points, one-sided at the ends of the tile's
/// side. It returns its balance by cubic weights that are mirrored at those ends instead. The first makes linear
/// solutions exact; the second passes a constant flux on exactly, and both sum to one, so nothing is lost.
std::vector<Tie> ties_of(const SkeletonGraph& graph, const Block& block, int number);

}  // namespace lumr
