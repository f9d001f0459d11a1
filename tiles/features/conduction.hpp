// How a cut cell conducts, and to which of its corners each place in it belongs.
//
//      o-----------o      Along a line, parts are in series; the lines are in parallel. What enters at a place divides
//      |  air      |      between the two ends of a line through it as it would if they were held: the end with less
//      |-----------|      resistance on the way gets more. So here the copper's links and its heat all go to the lower
//      |  copper   |      corners. Without a jump in k, these shares are the multilinear ones.
//      o-----------o
#pragma once

#include <lumr/tiles/features/subject.hpp>

namespace lumr::features {

/// A value for each corner of a cell, numbered with a bit for each axis.
using Corners = std::array<double, 1 << max_axes>;

class Conduction {
public:
    /// Of a uniform material.
    explicit Conduction(const Box& cell) : grid_(cell) {}
    /// From the components of k. Those that are alike are one object.
    Conduction(const Box& cell, const std::array<const Subject*, max_axes>& k);

    /// The conductivity of each edge along an axis, at that edge's lower corner. Their mean is the cell's.
    [[nodiscard]] Corners edges_along(int axis) const;
    /// By what factor the cell would conduct better along an axis, if its sections were in series instead. It is 1 for
    /// layers along the grid, and the truth lies between the two.
    [[nodiscard]] double doubt_along(int axis) const;
    [[nodiscard]] bool varies_along(int axis) const { return parts_.high[axis] > 0; }
    /// Whether k has no more than one surface in the cell, which is nearly flat.
    [[nodiscard]] bool is_plain() const { return is_plain_; }
    [[nodiscard]] bool is_oblique() const { return grid_.is_oblique(); }
    /// The values of k that were met along an axis.
    [[nodiscard]] const Interval& seen_along(int axis) const { return lines_[axis].means.seen; }

    /// The integral of a density over `cell`, shared among the corners. `cell` may be a face that lies beside this.
    /// A `holder` is a c or a transfer so strong that it may hold u at the ratio of the two. The density is then
    /// sampled just where that is, to keep the ratio; and each place goes whole to one corner, or all of them would be
    /// held.
    [[nodiscard]] Corners integral(const Subject& density, const Box& cell, const Subject* holder = nullptr) const;
    [[nodiscard]] Corners shares_of(const Position& point) const;

private:
    /// For each part, the resistances from the two ends of its line up to it; with the cell's width as the unit.
    struct Lines {
        Means means;
        std::vector<double> before, after;
    };
    /// A place: its part, and how far through that it is along each axis.
    struct Place {
        Index part;
        Position through;
    };

    void add_up_resistances(int axis);
    [[nodiscard]] double line_conductivity(int axis, const Index& start) const;
    /// Lines in parallel conduct too little where a jump is oblique, since no flow passes from one to the next.
    void make_up_for_slant(int axis, Corners& edges) const;
    /// The shares of the two ends of the line through a place.
    [[nodiscard]] std::array<double, 2> split(const Place& place, int axis) const;
    /// Moves an amount to the corners, along these axes in turn, in both orders.
    void carry(double amount, const Place& from, Axes axes, Corners& to) const;
    void carry_whole(double amount, const Place& from, Axes axes, Corners& to) const;
    template <int Count>
    void carry_in_order(double amount, Place from, Axes axes, bool x_first, int corner, Corners& to) const;

    SubGrid grid_;
    Extent parts_;
    bool is_plain_ = true;
    std::array<Lines, max_axes> lines_;
};

}  // namespace lumr::features
