// A sparse system as a sum of small dense ones, and its direct solvers.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>

namespace lumr {

/// Which unknowns each element has. Every rank knows all elements.
struct ElementPattern {
    static constexpr int dropped = -1;  ///< A row and column of an element that do not count.

    int unknown_count = 0;
    std::vector<std::size_t> starts{0};
    std::vector<int> unknowns;
    /// For each element, as for a `Patch`: they lie along a curve, which bisection cut at these depths.
    std::vector<int> ranks;
    std::vector<int> cut_depths;

    [[nodiscard]] int elements() const { return static_cast<int>(ranks.size()); }
    [[nodiscard]] int first_of_rank(int rank) const {
        return static_cast<int>(std::ranges::lower_bound(ranks, rank) - ranks.begin());
    }
    [[nodiscard]] std::span<const int> of(int element) const {
        return std::span(unknowns).subspan(starts[element], starts[element + 1] - starts[element]);
    }
};

/// An element's matrix, column by column.
struct ElementMatrix {
    const double* values = nullptr;
    int stride = 0;
};

class ElementSolver {
public:
    virtual ~ElementSolver() = default;
    /// `values` has an entry for each unknown of each of this rank's elements. They come in as shares of the
    /// right-hand side, which add up, and go out as the solution.
    virtual void solve(std::span<double> values) const = 0;
};

}  // namespace lumr
