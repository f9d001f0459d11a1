// How one box is coarsened along one axis: which of its points are kept, and which are dropped between two of those.
#pragma once

#include <vector>

#include <lumr/tiles/boxes/cover.hpp>

namespace lumr::multilevel {

class AxisCut {
public:
    static constexpr int none = -1;

    AxisCut(const Box& fine, const LatticeAxis& fine_lines, const Box& coarse, const LatticeAxis& coarse_lines,
            int axis);

    /// Counted from the box's first point, as all below.
    [[nodiscard]] int kept(std::int64_t coarse_index) const { return kept_[coarse_index]; }
    /// The dropped point between this kept one and the next; none if they are neighbours, or there is no such interval.
    [[nodiscard]] int dropped_after(std::int64_t coarse_index) const {
        const bool has_one = coarse_index >= 0 && coarse_index + 1 < std::ssize(kept_) &&
                             kept_[coarse_index + 1] - kept_[coarse_index] == 2;
        return has_one ? kept_[coarse_index] + 1 : none;
    }

    /// The last kept point up to this one, by its coarse index.
    [[nodiscard]] int interval_at(int point) const {
        return static_cast<int>(std::ranges::upper_bound(kept_, point) - kept_.begin()) - 1;
    }
    /// Calls `visit(coarse_index)` for the kept points that have no dropped one after them.
    template <class Visit>
    void for_each_unpaired(const Visit& visit) const {
        for (const auto& [first, pairs] : runs_) visit(first + pairs);
    }

    /// Along x: deals a row into its kept points and the dropped one after each. Both get `length` entries, with zeros
    /// where there is no such point.
    template <class Real>
    void deal(const RowKernels<Real>& tuned, const Real* row, Real* kept, Real* dropped, int length) const {
        for (const auto& [first, pairs] : runs_) {
            tuned.deal(row + kept_[first], kept + first, dropped + first, pairs);
            kept[first + pairs] = row[kept_[first + pairs]];
            dropped[first + pairs] = 0;
        }
        std::fill(kept + kept_.size(), kept + length, Real{});
        std::fill(dropped + kept_.size(), dropped + length, Real{});
    }

    /// The reverse, added to `base`. The row's padding stays as it is.
    template <class Real>
    void zip(const RowKernels<Real>& tuned, const Real* base, const Real* kept, const Real* dropped, Real* row) const {
        for (const auto& [first, pairs] : runs_) {
            tuned.zip(base + kept_[first], kept + first, dropped + first, row + kept_[first], pairs);
            const int last = kept_[first + pairs];
            row[last] = base[last] + kept[first + pairs];
        }
    }

private:
    /// Kept points from `first` on that each have a dropped one after them, and then one that has not.
    struct Run {
        int first;
        int pairs;
    };

    std::vector<int> kept_;
    std::vector<Run> runs_;
};

}  // namespace lumr::multilevel
