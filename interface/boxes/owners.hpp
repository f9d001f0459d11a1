// Which unknowns a point on the rim of a leaf takes its value from.
#pragma once

#include <vector>

#include <lumr/tiles/boxes/box_tree.hpp>

namespace lumr::multilevel {

/// A point that is an unknown: of all the leaves that have it, the first among the coarsest.
struct Owner {
    int leaf = 0;
    Index point = {};  ///< On the lattice of that leaf's level.
    double trial = 1;  ///< As for a `Tie`.
    double test = 1;
};

struct Owners {
    /// One, which may be the point itself; or several, if the point hangs.
    std::vector<Owner> list;
    /// Whether a tile has the point that meets this one in no side. The two are not joined there.
    bool is_lone_contact = false;
    int last_neighbour = BoxTree::none;  ///< Where the search for the next point starts.
};

/// In two dimensions a hanging point takes a cubic, exactly as the skeleton's do. In three it takes the multilinear
/// interpolant, which keeps the matrix symmetric.
void find_owners(const BoxTree& tree, int leaf, const Index& point, Owners& owners);

}  // namespace lumr::multilevel
