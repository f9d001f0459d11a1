// A grid, cut into small elements for the multifrontal solver.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <lumr/coarse/direct/multifrontal.hpp>
#include <lumr/tiles/boxes/cover.hpp>

namespace lumr::multilevel {

class GridElements {
public:
    /// Of an entry of a box's matrix: its row and its column as positions in the box, and its value.
    using EntryVisit = std::function<void(std::ptrdiff_t row, std::ptrdiff_t column, double value)>;
    using ForEachEntry = std::function<void(const Box& box, const EntryVisit& visit)>;

    /// `numbers` is an array on the layout with each point's unknown, or -1. Every rank calls it, and `solve`. Throws
    /// `ZeroPivotError`.
    GridElements(const Cover& cover, const Layout& layout, std::span<const int> numbers, int unknowns,
                 const ForEachEntry& for_each_entry, bool is_positive);

    template <class Real>
    void solve(const Real* shares, Real* x) const {
        std::ranges::fill(values_, 0.0);
        for (const auto& [position, entry] : homes_) values_[entry] += shares[position];
        solver_->solve(values_);
        for (const auto& [position, entry] : homes_) x[position] = static_cast<Real>(values_[entry]);
    }

private:
    /// For a point of a box, its entry in one of the elements that have it.
    struct Home {
        std::size_t position;
        std::size_t entry;
    };

    ElementPattern pattern_;
    std::unique_ptr<Multifrontal> solver_;
    std::vector<Home> homes_;
    mutable std::vector<double> values_;
};

}  // namespace lumr::multilevel
