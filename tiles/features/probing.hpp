// What can be found of a coefficient that has no bounds, by samples alone.
#pragma once

#include <vector>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/patch.hpp>
#include <lumr/tiles/features/sub_grid.hpp>

namespace lumr::features {

/// The samples of a cell differ along every axis, so that with n of them no layer thicker than 1 / n escapes.
class Probing {
public:
    /// `typical` is the magnitude below which values do not matter.
    Probing(Coefficient coefficient, const Ground& ground, double typical);

    /// False if the budget leaves too few samples for a cell.
    [[nodiscard]] bool is_worthwhile() const { return samples_ > 0; }
    /// For each, whether its samples show a jump or a peak.
    [[nodiscard]] std::vector<bool> are_cut(std::span<const Box> cells) const;
    /// Cuts at the jumps along lines through the extreme samples, and evenly.
    void divide(SubGrid& grid, int pieces) const;

private:
    /// All zero if one is refused, since a function need only have values at the centres.
    [[nodiscard]] std::vector<double> sampled(const Points& points) const;
    /// The centre comes after the others.
    [[nodiscard]] Position point(const Box& cell, int number) const;
    [[nodiscard]] bool shows_feature(std::span<double> values) const;
    /// Those by more than `least_jump`, on the line through a point.
    [[nodiscard]] std::vector<double> jumps_along(const Box& cell, const Position& point, int axis,
                                                  double least_jump) const;

    Coefficient coefficient_;
    int samples_ = 0;
    double typical_;
};

}  // namespace lumr::features
